using System.Runtime.CompilerServices;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;
using static VolatilityModels.Models.Structure;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>The likelihood's derivatives by the recursion's coefficients, by reverse differentiation from the last block to the first.</summary>
/// <remarks>
/// The whole derivative by a day's state is its own plus those by the states that it feeds, each times the step's slope. That recursion is
/// linear, and the slopes are taken across the days, so nothing here waits on the model's own chain.
/// </remarks>
internal sealed class Adjoint(Structure structure)
{
    /// <summary>Adds a block's share of the derivatives. Its terms must have run, and been chained back.</summary>
    /// <param name="block">The last block, or the one before that of the last call.</param>
    /// <param name="coefficients">The recursion's coefficients.</param>
    /// <param name="hasQuotes">Whether a term reads the next day's state.</param>
    /// <param name="byCoefficient">The sums so far; zero before the last block.</param>
    [MethodImpl(Kernel)]
    public void Add<T>(Block block, ReadOnlySpan<Variable> coefficients, bool hasQuotes, Span<double> byCoefficient)
        where T : struct, ILanes<T>
    {
        (int days, int length, int lags) = (block.Count, block.Shocks.Length, structure.Lags);
        Rows stateSlopes = block.StepSlopes, residualSlopes = stateSlopes.From(lags);
        Span<double> byState = block.ByState, byResidual = block.ByShock;
        byState[days..(length + lags + MaxLanes)].Clear();

        // The derivatives by the later block's first states, which after the first block are those by the pending states.
        byCoefficient.Slice(structure.PendingAt, lags).CopyTo(byState[days..]);
        if (hasQuotes)
        {
            AddNext<T>(block.ByNextState, days, byState[1..]);
        }

        for (int lag = 0; lag < lags; lag++)
        {
            structure.Engine.Linearize<T>(coefficients[structure.LagAt(lag)..], block, stateSlopes[lag], residualSlopes[lag]);
        }

        if (structure.Mean.HasPremium)
        {
            FoldPremium<T>(block, coefficients[PremiumAt].Value, stateSlopes, residualSlopes);
        }

        if (lags == 1)
        {
            RunBack<T>(stateSlopes[0], byState, length);
        }
        else
        {
            RunBack(stateSlopes, byState, days);
        }

        for (int lag = 0; lag < lags; lag++)
        {
            var weights = byState.Slice(1 + lag, length);
            var own = byCoefficient[structure.LagAt(lag)..];
            structure.Engine.AddWeighted<T>(coefficients[structure.LagAt(lag)..], block, weights, own);
            Sums.AddProducts<T>(weights, residualSlopes[lag], byResidual);
            for (int k = 0; k < structure.Inputs; k++)
            {
                own[StepCoefficients + k] += Sums.Dot<T>(block.Input(k), weights, days);
            }
        }

        byCoefficient[InterceptAt] += Sums.Of<T>(byState[1..], days);
        AddMean<T>(block, coefficients, byResidual, byCoefficient);
        byState[..lags].CopyTo(byCoefficient[structure.PendingAt..]);
    }

    /// <summary>After <see cref="Add"/> in a log model: the kinks that |z| makes where a flat mean, in the given unit, meets a return.</summary>
    [MethodImpl(Kernel)]
    public void AddKinks(Block block, ReadOnlySpan<double> coefficients, double unit, double reach, List<Kink> kinks)
    {
        var residuals = block.Residuals[..block.Count];
        for (int day = 0; day < residuals.Length; day++)
        {
            if (Math.Abs(residuals[day]) < reach * unit)
            {
                double bySize = 0;
                for (int lag = 0; lag < structure.Lags; lag++)
                {
                    // The last of a log model's four coefficients is that of |z|.
                    bySize += coefficients[structure.LagAt(lag) + StepCoefficients - 1] * block.ByState[day + 1 + lag];
                }

                kinks.Add(new(residuals[day] / unit, 2 * bySize * block.InverseVolatilities[day] * unit));
            }
        }
    }

    [MethodImpl(Kernel)]
    private static void AddNext<T>(Span<double> byNextState, int days, Span<double> byState)
        where T : struct, ILanes<T>
    {
        byNextState[days..].Clear();
        for (int i = 0; i < byNextState.Length; i += T.Count)
        {
            (T.Load(byState, i) + T.Load(byNextState, i)).Store(byState, i);
        }
    }

    /// <summary>sum(t) += slope(t)·sum(t + 1), from the last day back. Each stage doubles the step, until it is a register wide.</summary>
    [MethodImpl(Kernel)]
    private static void RunBack<T>(Span<double> slopes, Span<double> sums, int length)
        where T : struct, ILanes<T>
    {
        var own = Registers.Of<T>(sums[..length]);
        var factors = Registers.Like(own, slopes);

        // What each stage saw in the later register. Beyond the block no day feeds another.
        T next = T.Load(sums, length), sum1 = next, sum2 = next, sum4 = next, slope1 = default, slope2 = default, slope4 = default;
        for (int i = own.Length - 1; i >= 0; i--)
        {
            T sum = own[i], slope = factors[i];
            Double(1, ref sum, ref slope, ref sum1, ref slope1);
            Double(2, ref sum, ref slope, ref sum2, ref slope2);
            Double(4, ref sum, ref slope, ref sum4, ref slope4);
            own[i] = next = T.MultiplyAdd(next, slope, sum);
        }
    }

    [MethodImpl(Inline)]
    private static void Double<T>(int step, ref T sum, ref T slope, ref T laterSum, ref T laterSlope)
        where T : struct, ILanes<T>
    {
        if (step < T.Count)
        {
            T sumAhead = T.Slide(sum, laterSum, step), slopeAhead = T.Slide(slope, laterSlope, step);
            laterSum = sum;
            laterSlope = slope;
            sum = T.MultiplyAdd(sumAhead, slope, sum);
            slope *= slopeAhead;
        }
    }

    /// <summary>The same with several lags, a day at a time.</summary>
    [MethodImpl(Kernel)]
    private void RunBack(Rows slopes, Span<double> sums, int days)
    {
        (int lags, double next) = (structure.Lags, sums[days]);
        var nearest = slopes[0];
        for (int t = days - 1; t >= 0; t--)
        {
            double sum = sums[t];
            for (int lag = lags - 1; lag > 0; lag--)
            {
                sum = double.MultiplyAddEstimate(sums[t + 1 + lag], slopes[lag][t], sum);
            }

            sums[t] = next = double.MultiplyAddEstimate(next, nearest[t], sum);
        }
    }

    /// <summary>Under a risk premium the state also acts through the residual. Leaves the premium's slopes in the block's spare rows.</summary>
    [MethodImpl(Kernel)]
    private void FoldPremium<T>(Block block, double lambda, Rows stateSlopes, Rows residualSlopes)
        where T : struct, ILanes<T>
    {
        Span<double> byLog = block.Spare[1], throughState = block.Spare[2], byResidual = block.ByShock, slopes = block.Slopes;
        structure.Engine.LinearizePremium<T>(lambda, structure.Convexity, block, block.Spare[0], byLog);
        byResidual[block.Count..].Clear();
        for (int i = 0; i < byLog.Length; i += T.Count)
        {
            (-T.Load(byLog, i) * T.Load(slopes, i)).Store(throughState, i);
        }

        Sums.AddProducts<T>(throughState, byResidual, block.ByState[..byLog.Length]);
        for (int lag = 0; lag < structure.Lags; lag++)
        {
            Sums.AddProducts<T>(throughState, residualSlopes[lag], stateSlopes[lag]);
        }
    }

    [MethodImpl(Kernel)]
    private void AddMean<T>(Block block, ReadOnlySpan<Variable> coefficients, ReadOnlySpan<double> byResidual, Span<double> byCoefficient)
        where T : struct, ILanes<T>
    {
        (int days, int order) = (block.Count, structure.Mean.Order);
        byCoefficient[MeanAt] -= Sums.Of<T>(byResidual, days);
        for (int j = 0; j < order; j++)
        {
            byCoefficient[structure.AutoregressionAt + j] -= Sums.Dot<T>(block.Sample.Returns[(block.Start + order - 1 - j)..], byResidual, days);
        }

        if (structure.Mean.HasPremium)
        {
            byCoefficient[PremiumAt] -= Sums.Dot<T>(block.Spare[0], byResidual, days);
        }

        if (structure.Mean.HasPremium && structure.Engine.State == StateKind.Power)
        {
            // At a given state, log h falls by log h / δ for each unit of the power δ.
            Span<double> byLog = block.Spare[1], logs = block.LogVariances;
            for (int i = 0; i < byLog.Length; i += T.Count)
            {
                (T.Load(byLog, i) * T.Load(logs, i)).Store(byLog, i);
            }

            byCoefficient[PowerAt] += Sums.Dot<T>(byLog, byResidual, days) / coefficients[PowerAt].Value;
        }
    }
}
