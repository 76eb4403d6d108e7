using VolatilityModels.Reporting;

namespace VolatilityModels.Models;

/// <summary>How the variance recursion starts. Shocks before the sample take their expectations, and regressors their sample means.</summary>
public sealed record VarianceStart
{
    private readonly string _name;

    private VarianceStart(string name, double? firstVariance = null) => (_name, FirstVariance) = (name, firstVariance);

    /// <summary>Before the sample, e² and h are the mean of the first 75 squared demeaned returns, weighted by 0.94^i.</summary>
    public static VarianceStart Backcast { get; } = new("backcast");

    /// <summary>Before the sample, e² and h are the mean squared residual, which moves with the mean's parameters.</summary>
    public static VarianceStart SampleVariance { get; } = new("sample variance");

    /// <summary>The first day's state (h, log h or a power of h) is its unconditional mean. The model must be stationary.</summary>
    public static VarianceStart Unconditional { get; } = new("unconditional");

    internal double? FirstVariance { get; }

    /// <summary>The first day's variance is given, in the square of the returns' unit.</summary>
    public static VarianceStart Fixed(double variance) => new("fixed", Limits.Positive(variance));

    /// <summary>What tables call it.</summary>
    public override string ToString() => FirstVariance is { } variance ? $"{_name} at {(Cell)variance}" : _name;
}
