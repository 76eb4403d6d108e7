using MathNet.Numerics.LinearAlgebra;

namespace VolatilityModels.Estimation;

/// <summary>The filtered and smoothed coefficients β + ξ_t, with errors that count the uncertainty of both terms.</summary>
internal static class CoefficientPaths
{
    /// <param name="filter">The data, at unit scale.</param>
    /// <param name="parameters">The filter's parameters.</param>
    /// <param name="estimated">The positions of the elements of β that were not fixed.</param>
    /// <param name="names">The coefficients' names.</param>
    /// <param name="units">What takes each coefficient back to the caller's units.</param>
    public static TimeVaryingCoefficient[] Compute(KalmanFilter filter, double[] parameters, int[] estimated, string[] names, double[] units)
    {
        KalmanStates states = new(names.Length, filter.Rows, withVariances: true), shifted = new(names.Length, filter.Rows, withVariances: false);
        double[] gradient = new double[parameters.Length];
        filter.Filter(parameters);
        filter.Smooth(gradient, states);

        // The paths are linear in β, so moving it along each column of a root of its covariance gives what it adds, exactly.
        foreach (var direction in CovarianceRoot(filter, parameters, estimated, gradient))
        {
            double[] moved = [.. parameters];
            foreach (var (i, j) in estimated.Index())
            {
                moved[j] += direction[i];
            }

            filter.Filter(moved);
            filter.Smooth(new double[parameters.Length], shifted);
            for (int j = 0; j < names.Length; j++)
            {
                AddSquares(moved[j] - parameters[j], shifted.Filtered[j], states.Filtered[j], states.FilteredVariances[j]);
                AddSquares(moved[j] - parameters[j], shifted.Smoothed[j], states.Smoothed[j], states.SmoothedVariances[j]);
            }
        }

        return [.. names.Select((name, j) => new TimeVaryingCoefficient(
            name, Path(j, states.Filtered[j], states.FilteredVariances[j]), Path(j, states.Smoothed[j], states.SmoothedVariances[j])))];

        // A variance that the data pins to zero can round to just below it.
        CoefficientPath Path(int j, double[] means, double[] variances) => new(
            Series.Wrap(Array.ConvertAll(means, mean => units[j] * (parameters[j] + mean))),
            Series.Wrap(Array.ConvertAll(variances, variance => units[j] * Math.Sqrt(Math.Max(variance, 0)))));
    }

    private static void AddSquares(double shift, double[] moved, double[] means, double[] variances)
    {
        for (int t = 0; t < means.Length; t++)
        {
            double change = shift + moved[t] - means[t];
            variances[t] += change * change;
        }
    }

    /// <summary>The columns of a root of (X'Ω⁻¹X)⁻¹. The gradient is linear in β, so unit steps give X'Ω⁻¹X exactly.</summary>
    private static IEnumerable<Vector<double>> CovarianceRoot(KalmanFilter filter, double[] parameters, int[] estimated, double[] gradient)
    {
        if (estimated.Length == 0)
        {
            return [];
        }

        var information = Matrix<double>.Build.DenseOfRowArrays(estimated.Select(i =>
        {
            double[] moved = [.. parameters], slopes = new double[parameters.Length];
            moved[i] += 1;
            filter.Filter(moved);
            filter.Smooth(slopes);
            return Array.ConvertAll(estimated, j => gradient[j] - slopes[j]);
        }).ToArray());

        // A direction that rounding has left without information gives NaN, which is what its error then is.
        var spectrum = ((information + information.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        return spectrum.EigenVectors.EnumerateColumns().Select((column, i) => column / Math.Sqrt(spectrum.D[i, i]));
    }
}
