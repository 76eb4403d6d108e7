using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>Draws paths of the days after a fit, in blocks that each have their own random stream.</summary>
internal sealed class SvSimulator
{
    private const int PathsPerBlock = 1024;

    private readonly SvFit _fit;
    private readonly int _days;
    private readonly int _paths;
    private readonly SimulationOptions _options;
    private readonly double[] _returns;
    private readonly double[] _variances;
    private readonly double[] _measures;

    public SvSimulator(SvFit fit, int days, int paths, SimulationOptions options)
    {
        (_fit, _days, _paths, _options) = (fit, days, paths, options);
        Simulation.CheckSize(days, paths, Measure is null ? 0 : 1);
        (_returns, _variances) = (LargeArray.Uninitialized(days * paths), LargeArray.Uninitialized(days * paths));
        _measures = LargeArray.Uninitialized(Measure is null ? 0 : days * paths);
    }

    private string? Measure => _fit.Estimate.Filter.Measure;

    public Simulation Run()
    {
        var fill = _options.Bootstrap ? FromHistory() : FromModel();
        Work.Run(
            (_paths + PathsPerBlock - 1) / PathsPerBlock,
            _options.MaxThreads,
            _options.Progress,
            block => fill(
                block * PathsPerBlock, Math.Min(PathsPerBlock, _paths - block * PathsPerBlock), new RandomStream(_options.Seed, block)),
            _options.CancellationToken);
        return new Simulation(_days, _paths, _fit.Data.Unit, _returns, _variances, Measure is null ? [] : [(Measure, _measures)]);
    }

    /// <summary>Each path takes one draw of the parameters and the state, and then follows the model's equations.</summary>
    private Action<int, int, RandomStream> FromModel()
    {
        var draws = _fit.Next;
        double factor = _fit.Data.Unit.FromPercent(), total = 0;
        double[] cumulative = Array.ConvertAll(draws.Weights, weight => total += weight);
        return (first, count, random) =>
        {
            int[] chosen = [.. Enumerable.Range(0, count)
                .Select(_ => Array.BinarySearch(cumulative, total * random.NextDouble())).Select(at => at < 0 ? ~at : at)];
            double[] means = Array.ConvertAll(chosen, draw => draws.Means[draw]);
            for (int day = 0; day < _days; day++)
            {
                _options.CancellationToken.ThrowIfCancellationRequested();
                for (int path = 0, at = day * _paths + first; path < count; path++, at++)
                {
                    ref readonly var p = ref draws.ParametersOf(chosen[path]);
                    double logVariance = means[path] + Math.Sqrt(p.StepVariance) * random.NextNormal();
                    double volatility = factor * ScalarExp.Of(logVariance / 2);
                    double shock = random.NextNormal(), mix = p.IsStudent ? Math.Sqrt((p.Nu / 2 - 1) / random.NextGamma(p.Nu / 2)) : 1;
                    (_returns[at], _variances[at]) = (factor * p.Mean + volatility * mix * shock, volatility * volatility);
                    means[path] = p.NextMean(logVariance, shock);
                    if (_measures.Length > 0)
                    {
                        _measures[at] = _variances[at] * ScalarExp.Of(p.Xi + p.SigmaU * random.NextNormal());
                    }
                }
            }
        };
    }

    /// <summary>
    /// Each simulated day repeats a past one: its standardized residual, and the news v in log h' = φ log h + v that followed.
    /// </summary>
    private Action<int, int, RandomStream> FromHistory()
    {
        var p = _fit.Estimate.Filter.Parameters;
        double mean = _fit.Data.Unit.FromPercent() * p.Mean;
        _fit.FilterSample(_options.CancellationToken);
        double[] residuals = _fit.StandardizedResiduals.ToArray();
        double[] logs = [.. _fit.ConditionalVariances.Append(_fit.Forecast(1).Variances[0]).Select(h => Math.Log(h))];
        double[] ratios = Measure is null
            ? []
            : [.. _fit.Data.Measure(Measure, _fit.Model.Name).Values.Zip(_fit.ConditionalVariances, (x, h) => x / h)];
        return (first, count, random) =>
        {
            double[] states = [.. Enumerable.Repeat(logs[^1], count)];
            for (int day = 0; day < _days; day++)
            {
                _options.CancellationToken.ThrowIfCancellationRequested();
                for (int path = 0, at = day * _paths + first; path < count; path++, at++)
                {
                    int past = random.Next(residuals.Length);
                    double volatility = ScalarExp.Of(states[path] / 2);
                    (_returns[at], _variances[at]) = (mean + volatility * residuals[past], volatility * volatility);
                    states[path] = logs[past + 1] + p.Phi * (states[path] - logs[past]);
                    if (_measures.Length > 0)
                    {
                        _measures[at] = _variances[at] * ratios[past];
                    }
                }
            }
        };
    }
}
