using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>What a search needs to know about a filter's days, gathered a block at a time so that none need be kept.</summary>
internal sealed class FilterSurvey(Dynamics dynamics)
{
    private readonly Structure _structure = dynamics.Structure;

    // In a log model: what is left of an error in the first state, in the pending states, as a multiple of exp(_logScale).
    private readonly double[] _errors = [1, .. new double[dynamics.Structure.Lags]];
    private double _logScale;

    private double _leastState = double.PositiveInfinity;
    private double _days;
    private double _logs;
    private double _squaredLogs;
    private double _fourthPowers;

    /// <summary>
    /// Whether the filter is stable on these days: a log model's forgets its start, and no negative intercept all but cancels a variance.
    /// </summary>
    public bool IsInvertible => _structure.Engine.State == StateKind.LogVariance
        ? _logScale < 0
        : dynamics.Intercept.Value >= 0 || dynamics.VarianceOf(_leastState) > FitChecks.VarianceFloor(dynamics);

    /// <summary>Roughly the log-likelihood that the moving variance gains over a constant one, discounted for fat tails.</summary>
    public double Evidence => (_squaredLogs - _logs * _logs / _days) / (2 * Math.Max(2, _fourthPowers / _days - 1));

    /// <summary>Takes in the next block, which must be standardized with each log.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Add<T>(Block block)
        where T : struct, ILanes<T>
    {
        Span<double> logs = block.LogVariances, squares = block.Spare[0];
        squares.Clear();
        Sums.AddProducts<T>(block.Shocks, block.Shocks, squares);
        _days += block.Count;
        _logs += Sums.Of<T>(logs, block.Count);
        _squaredLogs += Sums.Dot<T>(logs, logs, block.Count);
        _fourthPowers += Sums.Dot<T>(squares, squares, block.Count);
        if (_structure.Engine.State == StateKind.LogVariance)
        {
            Forget<T>(block);
        }
        else if (dynamics.Intercept.Value < 0)
        {
            _leastState = Math.Min(_leastState, TensorPrimitives.Min(block.States[..block.Count]));
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void Forget<T>(Block block)
        where T : struct, ILanes<T>
    {
        var slopes = block.StepSlopes;
        for (int lag = 0; lag < _structure.Lags; lag++)
        {
            _structure.Engine.Linearize<T>(dynamics.Lag(lag), block, slopes[lag], default);
        }

        if (_structure.Lags == 1)
        {
            var factors = Registers.Of<T>(slopes[0]);
            slopes[0][block.Count..].Fill(1);
            T product = 1.0;
            foreach (T factor in factors)
            {
                product *= factor;
            }

            _logScale += T.Sum(T.Log(T.Abs(product)));
            return;
        }

        for (int day = 0; day < block.Count && double.IsFinite(_logScale); day++)
        {
            double error = _errors[0], size = 0;
            for (int lag = 0; lag < _structure.Lags; lag++)
            {
                size += Math.Abs(_errors[lag] = _errors[lag + 1] + error * slopes[lag][day]);
            }

            if (size is < 1e-100 or > 1e100 || day == block.Count - 1)
            {
                _logScale += Math.Log(size);
                TensorPrimitives.Divide(_errors, size, _errors);
            }
        }
    }
}
