using System.Numerics.Tensors;

namespace VolatilityModels.Evaluation;

/// <summary>Differences of losses, in which mere rounding never passes for evidence.</summary>
internal static class LossDifferences
{
    public const string NoDifference = "There is no difference: the two series are the same on every day.";

    private const double Rounding = 1e-14;

    /// <summary>The first losses less the second; all zero if the two are <see cref="AreSame"/>.</summary>
    public static double[] Of(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double[] differences = new double[first.Length];
        if (!AreSame(first, second))
        {
            TensorPrimitives.Subtract(first, second, differences);
        }

        return differences;
    }

    /// <summary>Whether the losses agree on every day, but for their last digits.</summary>
    public static bool AreSame(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        // A loss can pass through zero, where its rounding error is that of its terms; the mean size stands in for them.
        double tolerance = Rounding * TensorPrimitives.SumOfMagnitudes(first) / first.Length;
        for (int day = 0; day < first.Length; day++)
        {
            if (Math.Abs(first[day] - second[day]) > tolerance + Rounding * Math.Abs(first[day]))
            {
                return false;
            }
        }

        return true;
    }
}
