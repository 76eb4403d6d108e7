using VolatilityModels.Estimation;

namespace VolatilityModels.Models;

/// <summary>The parameters that a chain moves, with their priors, and the values of the others.</summary>
internal sealed class SvParameterSpace
{
    private readonly SvParameters _given = SvParameters.Neutral;
    private readonly Prior[] _priors;

    /// <summary>
    /// The space of a model with the given parameters, of which those that are not NaN in <paramref name="fixedValues"/> are fixed.
    /// </summary>
    public SvParameterSpace(IReadOnlyList<SvParameter> parameters, SvParameters fixedValues, SvPriors priors, ReturnUnit unit)
    {
        Free = [.. parameters.Where(parameter => double.IsNaN(fixedValues[parameter]))];
        (IsStudent, _priors) = (parameters.Contains(SvParameter.Nu), priors.ToArray());
        foreach (var parameter in parameters.Except(Free))
        {
            _given = _given.With(parameter, parameter.Rescale(fixedValues[parameter], unit.ToPercent()));
        }
    }

    public SvParameter[] Free { get; }

    public bool IsStudent { get; }

    /// <summary>The parameters at a point of the chain, and the point's log prior density.</summary>
    public SvParameters Constrain(ReadOnlySpan<double> point, out double logPrior)
    {
        var values = _given;
        logPrior = 0;
        for (int i = 0; i < Free.Length; i++)
        {
            var support = Free[i].Support;
            double value = support.Constrain(point[i]);
            logPrior += _priors[Free[i].Position].LogDensity(value) + support.LogJacobian(value);
            values = values.With(Free[i], value);
        }

        return values;
    }

    /// <summary>The fixed values, and the mean of the draws of the others.</summary>
    public SvParameters Average(SvParameters[] draws) =>
        Free.Aggregate(_given, (values, parameter) => values.With(parameter, draws.Average(draw => draw[parameter])));

    /// <summary>Where a chain starts when nothing is known but the data's level.</summary>
    public ChainTuning Guess(DayGrid grid)
    {
        double variance = grid.Returns.Sum(r => r * r) / grid.Days, level = Math.Log(variance) - 0.3;
        var guess = new SvParameters(
            level, 0.9, 0.3, 0, grid.LogMeasures.Sum() / Math.Max(1, grid.MeasuredDays) - level, 0.5, 15, grid.Returns.Sum() / grid.Days);
        return ChainTuning.Diagonal(
            [.. Free.Select(parameter => parameter.Support.Unconstrain(guess[parameter]))],
            [.. Free.Select(parameter => parameter == SvParameter.Mean ? Math.Sqrt(variance / grid.Days) : 0.25)],
            stepSize: 0.2);
    }
}
