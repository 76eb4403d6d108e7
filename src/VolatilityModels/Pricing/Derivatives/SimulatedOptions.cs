using System.Numerics.Tensors;
using VolatilityModels.Models;

namespace VolatilityModels.Pricing;

/// <summary>Prices the options that are out of the money by simulation under Q, with the underlying as a control variate.</summary>
internal static class SimulatedOptions
{
    public static OptionPrices Price(PathModel origin, OptionTerms terms, int paths, SimulationOptions options)
    {
        // For each group of paths: the sums of X and X² for the gain X = S/F − 1, then for each strike those of Y, Y² and XY for the payoff Y.
        int strikes = terms.Strikes.Count;
        double[][] sums = [.. Enumerable.Range(0, PathModel.Groups(paths)).Select(_ => new double[2 + 3 * strikes])];
        double unit = origin.Dynamics.Structure.Unit.Scale();
        var warnings = origin.Run(terms.Days, paths, options, (group, block) =>
        {
            TensorPrimitives.Add(block.Sums, block.Returns, block.Sums);
            if (block.Days == terms.Days)
            {
                double[] gains = Array.ConvertAll(block.Sums[..block.Count].ToArray(), sum => Math.Exp((sum - terms.Days * origin.Carry) / unit) - 1);
                Add(gains, terms, sums[group]);
            }
        });

        double[] means = [.. Enumerable.Range(0, 2 + 3 * strikes).Select(i => sums.Sum(group => group[i]) / paths)];
        double[] values = new double[strikes], errors = new double[strikes];
        double gainVariance = means[1] - means[0] * means[0];
        for (int k = 0; k < strikes; k++)
        {
            double payoff = means[2 + 3 * k], covariance = means[4 + 3 * k] - payoff * means[0], slope = covariance / gainVariance;
            values[k] = terms.Forward * Math.Max(0, payoff - slope * means[0]);
            errors[k] = terms.Forward * Math.Sqrt(Math.Max(0, means[3 + 3 * k] - payoff * payoff - slope * covariance) / (paths - 2));
        }

        return new(terms, values, errors, warnings);
    }

    private static void Add(double[] gains, OptionTerms terms, double[] sums)
    {
        double[] payoffs = new double[gains.Length];
        sums[0] += TensorPrimitives.Sum<double>(gains);
        sums[1] += TensorPrimitives.SumOfSquares<double>(gains);
        for (int k = 0; k < terms.Strikes.Count; k++)
        {
            TensorPrimitives.Add(gains, 1 - terms.Strikes[k] / terms.Forward, payoffs);
            TensorPrimitives.Multiply(payoffs, terms.OutOfTheMoney(k) == OptionType.Call ? 1 : -1, payoffs);
            TensorPrimitives.Max(payoffs, 0, payoffs);
            sums[2 + 3 * k] += TensorPrimitives.Sum<double>(payoffs);
            sums[3 + 3 * k] += TensorPrimitives.SumOfSquares<double>(payoffs);
            sums[4 + 3 * k] += TensorPrimitives.Dot<double>(payoffs, gains);
        }
    }
}
