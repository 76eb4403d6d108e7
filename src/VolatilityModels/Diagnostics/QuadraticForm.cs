using MathNet.Numerics.LinearAlgebra;

namespace VolatilityModels.Diagnostics;

/// <summary>The statistic m'V⁺m of moments m that are normal with covariance V, and its degrees of freedom.</summary>
internal static class QuadraticForm
{
    /// <summary>A moment that is always zero, or that follows from the others, adds nothing and takes no degree of freedom.</summary>
    public static (double Statistic, int Rank) Of(IReadOnlyList<double> moments, double[,] covariance)
    {
        // On the scale of correlations the rank does not depend on the units.
        double[] scales = [.. moments.Select((_, i) => covariance[i, i] > 0 ? 1 / Math.Sqrt(covariance[i, i]) : 0)];
        var spectrum = Matrix<double>.Build.Dense(scales.Length, scales.Length, (i, j) => scales[i] * covariance[i, j] * scales[j])
            .Evd(Symmetricity.Symmetric);
        var rotated = spectrum.EigenVectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(scales.Length, i => scales[i] * moments[i]));
        int[] kept = [.. Enumerable.Range(0, scales.Length).Where(i => spectrum.D[i, i] > 1e-11)];
        return (kept.Sum(i => rotated[i] * rotated[i] / spectrum.D[i, i]), kept.Length);
    }
}
