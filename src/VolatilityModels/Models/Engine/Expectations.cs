using System.Numerics.Tensors;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>The expected variance on future days, in closed form where there is one.</summary>
internal sealed class Expectations
{
    // Both are whole blocks.
    private const int ForecastPaths = 32 * PathBlock.MostPaths;
    private const int LongRunPaths = 2 * PathBlock.MostPaths;

    private readonly PathModel _model;
    private readonly Dynamics _dynamics;
    private readonly FilteredDays _past;
    private readonly CancellationToken _cancellation;
    private readonly (double Constant, double Slope)[] _lags;

    public Expectations(PathModel model, FilteredDays past, CancellationToken cancellation = default)
    {
        (_model, _dynamics, _past, _cancellation) = (model, model.Dynamics, past, cancellation);
        _lags =
        [
            .. Enumerable
                .Range(0, _dynamics.Structure.Lags)
                .Select(lag => _dynamics.Expect(lag, _dynamics.Shock))
                .Select(own => (own.Constant.Value, own.Slope.Value)),
        ];
    }

    private StateKind State => _dynamics.Structure.Engine.State;

    private bool IsAffine => State == StateKind.Variance || (State == StateKind.Power && _dynamics.Recursion[Structure.PowerAt].Value == 2);

    /// <summary>Whether the expected variance on some of the next days is infinite under the innovations' law.</summary>
    public bool IsInfinite(int horizon) =>
        State == StateKind.LogVariance && Responses().Take(Math.Min(horizon - 1, 250)).Any(r => !double.IsFinite(ByLaw(r)));

    public (double[] Variances, ForecastMethod Method) Forecast(int horizon)
    {
        if (State == StateKind.Power && !IsAffine)
        {
            return (BySimulation(horizon, ForecastPaths), ForecastMethod.Simulation);
        }

        double[] variances = ExpectedStates(horizon);
        if (IsAffine)
        {
            return (variances, ForecastMethod.ClosedForm);
        }

        // E h = exp(E log h) · Π E exp(each future shock's part in log h, centered).
        var (factors, method) = LogFactors(Responses().Take(horizon - 1));
        double sum = 0;
        for (int day = 0; day < horizon; day++)
        {
            sum += day > 0 ? factors[day - 1] : 0;
            variances[day] = Math.Exp(variances[day] + sum);
        }

        return (variances, method);
    }

    /// <summary>The limit of the forecasts, for a stationary model with this mean state and its regressors at these levels.</summary>
    public double LongRun(double meanState, double persistence, double[] regressors)
    {
        int memory = (int)Math.Clamp(Math.Log(1e-9) / Math.Log(Math.Abs(persistence)) * _lags.Length, 50 * _lags.Length, 200_000);
        if (State == StateKind.LogVariance || IsAffine)
        {
            return IsAffine ? meanState : Math.Exp(meanState + LogFactors(Responses().Take(memory)).Factors.Sum());
        }

        int days = Math.Clamp(memory / 2, 200, 4000);
        var settled = _model with
        {
            Pending = _dynamics.Settled(meanState, regressors),
            Regressors = Array.ConvertAll(regressors, level => Enumerable.Repeat(level, days).ToArray()),
        };
        return new Expectations(settled, _past, _cancellation).BySimulation(days, LongRunPaths).Skip(days / 3).Average();
    }

    /// <summary>The mean of h over seeded paths. The state, whose mean is known and which moves almost as h does, is the control variate.</summary>
    private double[] BySimulation(int horizon, int paths)
    {
        double[] states = ExpectedStates(horizon), variances = new double[PathBlock.MostPaths], gaps = new double[PathBlock.MostPaths];
        var sums = new (double Variance, double Gap, double Product, double Square)[horizon];
        double exponent = 2 / _dynamics.Recursion[Structure.PowerAt].Value;
        _model.Run(horizon - 1, horizon > 1 ? paths : 0, new(Seed: 0) { MaxThreads = 1, CancellationToken = _cancellation }, (_, block) =>
        {
            TensorPrimitives.Pow(block.Pending[0], exponent, variances);
            TensorPrimitives.Subtract(block.Pending[0], states[block.Days], gaps);
            ref var own = ref sums[block.Days];
            own.Variance += TensorPrimitives.Sum<double>(variances) / paths;
            own.Gap += TensorPrimitives.Sum<double>(gaps) / paths;
            own.Product += TensorPrimitives.Dot<double>(gaps, variances) / paths;
            own.Square += TensorPrimitives.SumOfSquares<double>(gaps) / paths;
        });

        return [_dynamics.VarianceOf(states[0]), .. sums.Skip(1).Select(own =>
        {
            double spread = own.Square - own.Gap * own.Gap;
            return own.Variance - (spread > 1e-9 * own.Square ? (own.Product - own.Gap * own.Variance) / spread * own.Gap : 0);
        })];
    }

    private double[] ExpectedStates(int horizon)
    {
        double[] states = new double[horizon], pending = [.. _model.Pending, 0], regressors = new double[_model.Regressors.Length];
        states[0] = pending[0];
        for (int day = 1; day < horizon; day++)
        {
            for (int lag = 0; lag < _lags.Length; lag++)
            {
                pending[lag] = pending[lag + 1] + _lags[lag].Constant + _lags[lag].Slope * states[day - 1];
            }

            for (int k = 0; k < regressors.Length; k++)
            {
                regressors[k] = _model.Regressors[k][day - 1];
            }

            states[day] = pending[0] += _dynamics.Drift(regressors).Value;
        }

        return states;
    }

    /// <summary>How log h answers to one day's z, z², |z| and measurement errors, one, two, … days later.</summary>
    private IEnumerable<double[]> Responses()
    {
        var direct = new Variable[3 + _dynamics.Measurements.Length];
        List<double[]> recent = [];
        for (int gap = 0; ; gap++)
        {
            double[] response = new double[direct.Length];
            if (gap < _lags.Length)
            {
                _dynamics.Responses(gap, direct);
                response = Array.ConvertAll(direct, value => value.Value);
            }

            for (int lag = 0; lag < recent.Count; lag++)
            {
                TensorPrimitives.MultiplyAdd(recent[lag], _lags[lag].Slope, response, response);
            }

            recent = [response, .. recent.Take(_lags.Length - 1)];
            yield return response;
        }
    }

    private (double[] Factors, ForecastMethod Method) LogFactors(IEnumerable<double[]> responses)
    {
        double[][] all = [.. responses];
        double[] factors = Array.ConvertAll(all, ByLaw);
        bool finite = Array.TrueForAll(factors, double.IsFinite);
        double[] exponents = finite ? [] : new double[_past.Shocks.Count];
        double meanAbsolute = all.Length > 0 ? _dynamics.Shock.MeanAbsolute.Value : 0;
        for (int i = 0; i < all.Length; i++)
        {
            factors[i] = (finite ? factors[i] : ByResiduals(all[i], exponents)) - all[i][1] - all[i][2] * meanAbsolute;
        }

        return (factors, finite ? ForecastMethod.ClosedForm : ForecastMethod.ResidualAverage);
    }

    private double ByLaw(double[] response)
    {
        _cancellation.ThrowIfCancellationRequested();

        // Without a response to z its law does not matter.
        double sum = response is [0, 0, 0, ..] ? 0 : _model.ReturnLaw.Family.LogMeanExp(_model.ReturnLaw, response[0], response[1], response[2]);
        for (int k = 0; k < _model.MeasureLaws.Length; k++)
        {
            sum += _model.MeasureLaws[k].Family.LogMeanExp(_model.MeasureLaws[k], response[3 + k], 0, 0);
        }

        return sum;
    }

    private double ByResiduals(double[] response, double[] exponents)
    {
        _cancellation.ThrowIfCancellationRequested();
        var shocks = _past.Shocks.Span;
        for (int day = 0; day < exponents.Length; day++)
        {
            exponents[day] = (response[0] + response[1] * shocks[day]) * shocks[day] + response[2] * Math.Abs(shocks[day]);
        }

        for (int k = 0; k < _past.Errors.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(_past.Errors[k].Span, response[3 + k], exponents, exponents);
        }

        TensorPrimitives.Exp<double>(exponents, exponents);
        return Math.Log(TensorPrimitives.Average<double>(exponents));
    }
}
