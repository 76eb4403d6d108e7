using System.Buffers;
using System.Numerics.Tensors;

namespace VolatilityModels.Realized;

/// <summary>The weight function k(x) of a realized kernel, on 0 ≤ x ≤ 1.</summary>
public enum KernelShape
{
    /// <summary>1 − 6x² + 6x³ up to ½, then 2(1 − x)³.</summary>
    Parzen,

    /// <summary>1 − x.</summary>
    Bartlett,

    /// <summary>sin²(π/2 · (1 − x)²).</summary>
    TukeyHanning2,
}

// The estimators for returns so frequent that microstructure noise matters.
public static partial class RealizedMeasures
{
    /// <summary>The realized kernel γ₀ + 2 Σ_{j=1..H} k(j/(H+1)) γ_j, with γ_j = Σ r_i r_{i−j} (Barndorff-Nielsen et al. 2009).</summary>
    /// <remarks>Plain Parzen and Bartlett kernels are never negative; the others can be, and are returned as they are.</remarks>
    /// <param name="returns">The day's returns, usually from tick to tick.</param>
    /// <param name="bandwidth">H, less than n. By default <see cref="KernelBandwidth"/>, which holds only for the default kernel.</param>
    /// <param name="shape">The function k.</param>
    /// <param name="flatTop">Whether the weights are k((j−1)/H).</param>
    /// <param name="scaleLags">Whether γ_j is multiplied by n/(n−j) for the products that it lacks, as in R's highfrequency.</param>
    public static double Kernel(
        ReadOnlySpan<double> returns,
        int? bandwidth = null,
        KernelShape shape = KernelShape.Parzen,
        bool flatTop = false,
        bool scaleLags = false)
    {
        if ((Limits.Defined(shape) != KernelShape.Parzen || flatTop) && bandwidth is null)
        {
            throw new ArgumentException("The automatic bandwidth is for the Parzen kernel without a flat top; give one.", nameof(bandwidth));
        }

        int lags = Limits.InRange(bandwidth ?? KernelBandwidth(returns), 0, int.MaxValue, nameof(bandwidth));
        RequireCount(returns, lags + 1L, "A realized kernel of this bandwidth");
        var weights = lags < 256 ? stackalloc double[lags + 1] : new double[lags + 1];
        weights[0] = 1;
        for (int lag = 1; lag <= lags; lag++)
        {
            double scale = scaleLags ? returns.Length / (double)(returns.Length - lag) : 1;
            weights[lag] = 2 * scale * Weight(shape, flatTop ? (lag - 1.0) / lags : lag / (lags + 1.0));
        }

        return Finite(WindowSums.Autocovariances(returns, weights), returns);
    }

    /// <summary>
    /// The Parzen bandwidth H = 3.5134 (ω²/IV)^(2/5) n^(3/5), rounded up, with ω² = RV/(2n) (Barndorff-Nielsen et al. 2009).
    /// </summary>
    /// <param name="returns">The day's returns, usually from tick to tick.</param>
    /// <param name="integratedVariance">
    /// IV, from subsampled 20-minute returns. By default it is subsampled in steps of n/19.5 returns, which is 20 minutes of 6½ hours.
    /// </param>
    public static int KernelBandwidth(ReadOnlySpan<double> returns, double? integratedVariance = null)
    {
        RequireCount(returns, 2, "The kernel bandwidth");
        double ratio = NoiseRatio(returns, integratedVariance is { } given ? Limits.Positive(given, nameof(integratedVariance)) : null);
        return (int)Math.Clamp(Math.Ceiling(3.5134 * Math.Pow(ratio, 0.4) * Math.Pow(returns.Length, 0.6)), 1, returns.Length - 1);
    }

    /// <summary>The mean RV of the K grids of every K-th price, times n/(n−K+1) for the ends that they miss.</summary>
    /// <param name="returns">The day's returns.</param>
    /// <param name="step">K.</param>
    public static double SubsampledVariance(ReadOnlySpan<double> returns, int step)
    {
        RequireCount(returns, Limits.InRange(step, 1, int.MaxValue), "Subsampling at this step");
        return MeanOverGrids(returns, step) * returns.Length / (returns.Length - step + 1);
    }

    /// <summary>Two-scale RV, (A_K − c A_J)/(1 − c) (Zhang, Mykland and Aït-Sahalia 2005). It can be negative.</summary>
    /// <remarks>A_K is the mean RV of the K grids of every K-th price, n̄_K = (n−K+1)/K and c = n̄_K/n̄_J.</remarks>
    /// <param name="returns">The day's returns, usually from tick to tick.</param>
    /// <param name="slowStep">
    /// K. By default (12 (n ω²/IV)²)^(1/3), as in <see cref="KernelBandwidth"/>, and at least 5J where n allows.
    /// </param>
    /// <param name="fastStep">J, less than K; more than 1 for noise that is correlated over time.</param>
    public static double TwoScaleVariance(ReadOnlySpan<double> returns, int? slowStep = null, int fastStep = 1)
    {
        int n = returns.Length, fast = Limits.InRange(fastStep, 1, int.MaxValue - 1);
        RequireCount(returns, Math.Max(fast + 1, slowStep ?? 0), "Two-scale RV at these steps");
        int slow = Limits.InRange(slowStep ?? DefaultSlowStep(returns, fast), fast + 1, n, nameof(slowStep));
        double share = (n - slow + 1.0) / slow / ((n - fast + 1.0) / fast);
        return (MeanOverGrids(returns, slow) - share * MeanOverGrids(returns, fast)) / (1 - share);
    }

    /// <summary>Pre-averaged RV (Jacod et al. 2009), with the factors that make it unbiased in small samples. It can be negative.</summary>
    /// <remarks>
    /// [n/(n−k+2) · Σ r̄²/(kψ₂) − b·RV]/(1 − b), where r̄_i = Σ_j g(j/k) r_{i+j}, g(x) = min(x, 1−x), b = ψ₁/(2k²ψ₂),
    /// ψ₁ = k Σ (Δg)² and ψ₂ = Σ g²/k.
    /// </remarks>
    /// <param name="returns">The day's returns, usually from tick to tick.</param>
    /// <param name="theta">Sets the window k = ⌊θ√n⌋, which must be from 3 to n.</param>
    public static double PreAveragedVariance(ReadOnlySpan<double> returns, double theta = 0.8)
    {
        int n = returns.Length;
        double window = Math.Floor(Limits.Positive(theta) * Math.Sqrt(n));
        if (window < 3 || window > n)
        {
            throw new VolatilityDataException(FormattableString.Invariant(
                $"Pre-averaging needs a window of 3 to n returns, and theta = {theta} gives {window} of {n}. Change theta or the sampling."));
        }

        // The triangle k·g(j/k) is one moving sum applied after another.
        int half = (int)window / 2;
        double squaredWeights = 2 * Enumerable.Range(1, half).Sum(j => (double)j * j) - (window % 2 == 0 ? (double)half * half : 0);
        double bias = half / squaredWeights;
        double raw = SquaredMovingSums(returns, half, (int)window - half) / squaredWeights * n / (n - window + 2);
        return (raw - bias * Variance(returns)) / (1 - bias);
    }

    private static double Weight(KernelShape shape, double x) => shape switch
    {
        KernelShape.Parzen => x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) * (1 - x) * (1 - x),
        KernelShape.Bartlett => 1 - x,
        _ => (1 - double.CosPi((1 - x) * (1 - x))) / 2,
    };

    /// <summary>ω²/IV: zero for a flat day, and infinite for one that is all noise.</summary>
    private static double NoiseRatio(ReadOnlySpan<double> returns, double? integratedVariance)
    {
        double noise = Variance(returns) / (2.0 * returns.Length);
        return noise == 0 ? 0 : noise / (integratedVariance ?? SubsampledVariance(returns, (int)Math.Ceiling(returns.Length / 19.5)));
    }

    private static int DefaultSlowStep(ReadOnlySpan<double> returns, int fastStep)
    {
        double best = Math.Ceiling(Math.Cbrt(12 * Math.Pow(returns.Length * NoiseRatio(returns, null), 2)));
        return (int)Math.Max(fastStep + 1, Math.Min(Math.Max(best, 5.0 * fastStep), returns.Length / 10));
    }

    private static double MeanOverGrids(ReadOnlySpan<double> returns, int step) =>
        step == 1 ? Variance(returns) : SquaredMovingSums(returns, step) / step;

    /// <summary>The sum of the squares of the returns after moving sums of each length in turn.</summary>
    private static double SquaredMovingSums(ReadOnlySpan<double> returns, params ReadOnlySpan<int> lengths)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(returns.Length);
        var values = rented.AsSpan(0, returns.Length);
        returns.CopyTo(values);
        foreach (int length in lengths)
        {
            double sum = TensorPrimitives.Sum<double>(values[..length]);
            for (int i = 0; i < values.Length - length; i++)
            {
                (values[i], sum) = (sum, sum + (values[i + length] - values[i]));
            }

            values = values[..^(length - 1)];
            values[^1] = sum;
        }

        double total = TensorPrimitives.SumOfSquares<double>(values);
        ArrayPool<double>.Shared.Return(rented);
        return Finite(total, returns);
    }
}
