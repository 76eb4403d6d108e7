using System.Numerics.Tensors;

namespace VolatilityModels.Models;

/// <summary>The kinds of <see cref="HarTerm"/>.</summary>
internal enum HarTermKind
{
    Constant,
    Variance,
    Jump,
    Quarticity,
    Leverage,
    Regressor,
}

/// <summary>One column of a HAR regression, as plain values.</summary>
/// <param name="Name">The name of its coefficient.</param>
/// <param name="Kind">Its formula.</param>
/// <param name="Source">The measure that it averages, or the quarticity.</param>
/// <param name="Span">The days in the mean.</param>
internal sealed record HarTerm(string Name, HarTermKind Kind, HarSource? Source = null, int Span = 1)
{
    /// <summary>
    /// Fills <paramref name="means"/> with the means over <paramref name="span"/> days that end on the last days of the values.
    /// </summary>
    /// <remarks>
    /// Each is summed afresh: a rolling sum would carry a crash's rounding into later days, and make a mean of zeros negative.
    /// </remarks>
    public static void TrailingMeans(ReadOnlySpan<double> values, int span, Span<double> means)
    {
        values[^means.Length..].CopyTo(means);
        for (int lag = 1; lag < span; lag++)
        {
            TensorPrimitives.Add(means, values[^(means.Length + lag)..^lag], means);
        }

        TensorPrimitives.Divide(means, span, means);
    }
}
