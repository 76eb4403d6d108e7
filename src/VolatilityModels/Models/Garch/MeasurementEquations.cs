using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>The equations that the realized models share: log x = κ + φ log h + δ₁z + δ₂(z² − 1) + σu for each measure, with correlated u.</summary>
internal sealed class MeasurementEquations
{
    private readonly Equations _equations;
    private readonly (Parameter Kappa, Parameter Phi, Parameter Delta1, Parameter Delta2, Parameter Sigma)[] _measures;
    private readonly Parameter[][] _correlations;

    public MeasurementEquations(Equations equations)
    {
        string[] names = equations.Structure.Measures;
        _equations = equations;
        _measures = [.. names.Select((_, k) => Declare(k))];
        _correlations = [.. names.Select((name, k) => Array.ConvertAll(names[..k], earlier => equations.Add(new($"rho[{earlier},{name}]", -1, 1))))];
    }

    /// <summary>A starting weight for the measures in the variance equation.</summary>
    public static double Reaction(Scenario scenario) => Math.Min(3.5 * scenario.Reaction, 0.8 * scenario.Persistence);

    public void Compile(Dynamics dynamics)
    {
        var root = dynamics.ErrorRoot;
        for (int k = 0; k < _measures.Length; k++)
        {
            var (kappa, phi, delta1, delta2, sigma) = _measures[k];
            dynamics.Measurements[k] = new(kappa.Value, phi.Value, delta1.Value, delta2.Value);

            // Cholesky's factor, which is NaN where the correlations are not those of any law.
            for (int j = 0; j <= k; j++)
            {
                var rest = sigma.Value * _measures[j].Sigma.Value * (j < k ? _correlations[k][j].Value : 1);
                for (int i = 0; i < j; i++)
                {
                    rest -= root[k, i] * root[j, i];
                }

                root[k, j] = j < k ? rest / root[j, j] : Variable.Sqrt(rest);
            }
        }
    }

    public void Guess(Scenario scenario)
    {
        // Daily changes of a log measure are mostly its errors.
        int days = _equations.Sample!.Count;
        double[][] changes = Array.ConvertAll(_equations.Sample.Inputs[.._measures.Length], logs => new double[days - 1]);
        for (int k = 0; k < _measures.Length; k++)
        {
            double[] logs = _equations.Sample.Inputs[k];
            TensorPrimitives.Subtract(logs.AsSpan(1, days - 1), logs.AsSpan(0, days - 1), changes[k]);
            var (kappa, phi, delta1, delta2, sigma) = _measures[k];
            phi.Guess(1);
            kappa.Guess(_equations.Moments!.InputMeans[k] - phi.Value * (Math.Log(_equations.Variance) - 0.25));
            delta1.Guess(-0.15 * scenario.Asymmetry);
            delta2.Guess(0.08);
            sigma.Guess(0.78 * TensorPrimitives.Norm<double>(changes[k]) / Math.Sqrt(days));
            for (int j = 0; j < k; j++)
            {
                _correlations[k][j].Guess(0.98 * Correlation.Pearson(changes[k], changes[j]));
            }
        }
    }

    private (Parameter, Parameter, Parameter, Parameter, Parameter) Declare(int k)
    {
        var phi = new Parameter(Name("phi"));
        double level = Math.Log(_equations.Variance), measureLevel = _equations.Moments?.InputMeans[k] ?? 0;
        return (
            _equations.Add(new(Name("kappa")) { Shift = () => measureLevel - phi.Value * level }),
            _equations.Add(phi),
            _equations.Add(new(Name("delta1"))),
            _equations.Add(new(Name("delta2"))),
            _equations.Add(new(Name("sigma"), 0) { SearchFrom = 1e-6 }));

        string Name(string parameter) => _equations.Structure.NameFor(parameter, k);
    }
}
