namespace VolatilityModels.Estimation;

/// <summary>Maps the optimizer's coordinates to the parameters of a <see cref="KalmanFilter"/> on data of unit scale.</summary>
/// <remarks>
/// The coordinates are β, atanh φ, and log(1 + variance/c) for each state's stationary variance and for var ε. That is a logarithm
/// for large variances, yet reaches zero at a bound. A full vector has a place for every parameter; a point has only the free ones.
/// </remarks>
internal sealed class KalmanCoordinates
{
    public const double MostPhi = 0.99999;

    private const double Knee = 1e-3;
    private const double LeastNoise = 1e-10;
    private const double MostVariance = 1e8;

    private readonly double[] _pinned;

    /// <summary>Coordinates for the parameters that are NaN in <paramref name="pinned"/>; the others keep their values.</summary>
    public KalmanCoordinates(double[] pinned)
    {
        (_pinned, Count) = (pinned, pinned.Length / 3);
        Free = [.. Enumerable.Range(0, pinned.Length).Where(IsFree)];
        double[] lower = Full(double.NegativeInfinity, -Math.Atanh(MostPhi), 0, OfVariance(LeastNoise));
        double[] upper = Full(double.PositiveInfinity, Math.Atanh(MostPhi), OfVariance(MostVariance), OfVariance(MostVariance));
        Bounds = new(Point(lower), Point(upper));
    }

    /// <summary>The number of coefficients.</summary>
    public int Count { get; }

    public int[] Free { get; }

    public Bounds Bounds { get; }

    public static double OfVariance(double variance) => Math.Log(1 + variance / Knee);

    public bool IsFree(int parameter) => double.IsNaN(_pinned[parameter]);

    public double[] Full(double beta, double phi, double state, double noise) =>
        [.. Enumerable.Repeat(beta, Count), .. Enumerable.Repeat(phi, Count), .. Enumerable.Repeat(state, Count), noise];

    public double[] Point(double[] full) => Array.ConvertAll(Free, parameter => full[parameter]);

    /// <summary>A full vector with the point in its free places, and zero elsewhere.</summary>
    public double[] Full(double[] point)
    {
        double[] full = new double[_pinned.Length];
        for (int i = 0; i < Free.Length; i++)
        {
            full[Free[i]] = point[i];
        }

        return full;
    }

    /// <summary>These coordinates with some coefficients held constant.</summary>
    public KalmanCoordinates WithConstant(IEnumerable<int> states)
    {
        double[] pinned = [.. _pinned];
        foreach (int state in states)
        {
            (pinned[Count + state], pinned[2 * Count + state]) = (0, 0);
        }

        return new(pinned);
    }

    public double[] Parameters(ReadOnlySpan<double> point)
    {
        double[] parameters = [.. _pinned];
        for (int i = 0; i < Free.Length; i++)
        {
            // A state's φ comes before its variance, so it is already in place.
            int at = Free[i];
            parameters[at] = at < Count ? point[i]
                : at < 2 * Count ? Math.Tanh(point[i])
                : Knee * (Math.Exp(point[i]) - 1) * ShockShare(parameters, at);
        }

        return parameters;
    }

    /// <summary>The chain rule: slopes in the parameters become slopes in the coordinates.</summary>
    public void Chain(ReadOnlySpan<double> parameters, ReadOnlySpan<double> slopes, Span<double> gradient)
    {
        for (int i = 0; i < Free.Length; i++)
        {
            int at = Free[i];
            double value = parameters[at];
            gradient[i] = at < Count ? slopes[at]
                : at >= 2 * Count ? slopes[at] * (value + Knee * ShockShare(parameters, at))
                : slopes[at] * (1 - value * value) - (IsFree(at + Count) ? 2 * value * parameters[at + Count] * slopes[at + Count] : 0);
        }
    }

    /// <summary>1 − φ², the share of a state's stationary variance that each shock brings; 1 for the noise.</summary>
    private double ShockShare(ReadOnlySpan<double> parameters, int at) => at == 3 * Count ? 1 : 1 - parameters[at - Count] * parameters[at - Count];
}
