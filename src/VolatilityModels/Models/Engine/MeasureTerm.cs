using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>The joint density of the log realized measures, given the day's return.</summary>
/// <remarks>
/// Each whitened error u is linear in 1, log h, z, z² and the log measures. The coefficients are the log of the whitening's
/// determinant and then, for each measure, those of its u and of its law.
/// </remarks>
internal sealed class MeasureTerm(Structure structure) : Term
{
    private const int OwnFactors = 4;

    private readonly int _measures = structure.Measures.Length;

    public override LikelihoodTerms Kind => LikelihoodTerms.Measures;

    public override int Coefficients => At(_measures);

    private int Factors => OwnFactors + _measures;

    public override void Compile(Dynamics dynamics, Span<Variable> coefficients)
    {
        coefficients.Clear();
        for (int k = 0; k < _measures; k++)
        {
            var (kappa, phi, delta1, delta2) = dynamics.Measurements[k];
            var own = coefficients.Slice(At(k), Factors);
            (own[0], own[1], own[2], own[3], own[OwnFactors + k]) = (delta2 - kappa, -phi, -delta1, -delta2, 1);
            for (int factor = 0; factor <= OwnFactors + k; factor++)
            {
                for (int earlier = 0; earlier < k; earlier++)
                {
                    own[factor] -= dynamics.ErrorRoot[k, earlier] * coefficients[At(earlier) + factor];
                }

                own[factor] /= dynamics.ErrorRoot[k, k];
            }

            coefficients[0] -= Variable.Log(dynamics.ErrorRoot[k, k]);
            structure.MeasureLaw.Compile(dynamics.MeasureShapes[k], coefficients[(At(k) + Factors)..]);
        }
    }

    [MethodImpl(Jit.Kernel)]
    public override void Evaluate<T>(ReadOnlySpan<double> coefficients, Block block, Rows derivatives)
    {
        Span<double> densities = block.LogDensities,
            shocks = block.Shocks,
            logs = block.LogVariances,
            byShocks = block.ByShock,
            byLogs = block.ByLogVariance;
        Span<double> errors = block.Spare[0], own = block.Spare[1];
        densities.Fill(coefficients[0]);
        derivatives[0].Fill(1);
        for (int k = 0; k < _measures; k++)
        {
            var c = coefficients[At(k)..];
            var rows = derivatives.From(At(k));
            Span<double> slopes = rows[0], byLog = rows[1], byShock = rows[2], bySquare = rows[3];
            Whiten<T>(coefficients, k, block, errors);
            structure.MeasureLaw.LogDensity<T>(c[Factors..], errors, own, slopes, rows.From(Factors));
            for (int i = 0; i < densities.Length; i += T.Count)
            {
                T slope = T.Load(slopes, i), z = T.Load(shocks, i);
                (T.Load(densities, i) + T.Load(own, i)).Store(densities, i);
                T.MultiplyAdd(slope, c[1], T.Load(byLogs, i)).Store(byLogs, i);
                T.MultiplyAdd(slope, T.MultiplyAdd(z, 2 * c[3], c[2]), T.Load(byShocks, i)).Store(byShocks, i);
                (slope * T.Load(logs, i)).Store(byLog, i);
                (slope * z).Store(byShock, i);
                (slope * z * z).Store(bySquare, i);
            }

            for (int j = 0; j <= k; j++)
            {
                ReadOnlySpan<double> measure = block.Input(j);
                var byMeasure = rows[OwnFactors + j];
                for (int i = 0; i < densities.Length; i += T.Count)
                {
                    (T.Load(slopes, i) * T.Load(measure, i)).Store(byMeasure, i);
                }
            }
        }
    }

    /// <summary>Writes each day's whitened error of one measure.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Whiten<T>(ReadOnlySpan<double> coefficients, int measure, Block block, Span<double> errors)
        where T : struct, ILanes<T>
    {
        var c = coefficients[At(measure)..];
        Span<double> shocks = block.Shocks, logs = block.LogVariances;
        for (int i = 0; i < errors.Length; i += T.Count)
        {
            T z = T.Load(shocks, i);
            T.MultiplyAdd(z, T.MultiplyAdd(z, c[3], c[2]), T.MultiplyAdd(T.Load(logs, i), c[1], c[0])).Store(errors, i);
        }

        for (int j = 0; j <= measure; j++)
        {
            var values = block.Input(j);
            for (int i = 0; i < errors.Length; i += T.Count)
            {
                T.MultiplyAdd(T.Load(values, i), c[OwnFactors + j], T.Load(errors, i)).Store(errors, i);
            }
        }
    }

    private int At(int measure) => 1 + measure * (Factors + structure.MeasureLaw.Coefficients);
}
