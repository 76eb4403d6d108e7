namespace VolatilityModels.Estimation;

/// <summary>The closed box in which the coordinates lie. An estimate may sit on its edge.</summary>
internal sealed record Bounds(double[] Lower, double[] Upper)
{
    public int Count => Lower.Length;

    public double Clamp(int i, double value) => value < Lower[i] ? Lower[i] : value > Upper[i] ? Upper[i] : value;

    public bool IsOn(int i, double value) => value <= Lower[i] || value >= Upper[i];

    /// <summary>Whether a coordinate is on a bound that its slope presses against.</summary>
    public bool Holds(int i, double value, double slope) => (value <= Lower[i] && slope <= 0) || (value >= Upper[i] && slope >= 0);

    /// <summary>How many times <paramref name="step"/> fits between a coordinate and its bound.</summary>
    public double Room(int i, double value, double step) =>
        step > 0 ? (Upper[i] - value) / step : step < 0 ? (Lower[i] - value) / step : double.PositiveInfinity;

    /// <summary>point + length·direction, exactly on a bound where it reaches one to within rounding.</summary>
    public void Move(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, double length, Span<double> moved)
    {
        for (int i = 0; i < Count; i++)
        {
            double step = length * direction[i];
            moved[i] = !(Room(i, point[i], step) <= 1 + 1e-12) ? point[i] + step : step > 0 ? Upper[i] : Lower[i];
        }
    }
}
