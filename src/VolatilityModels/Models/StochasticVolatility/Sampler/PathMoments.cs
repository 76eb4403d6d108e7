using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>Running sums over the drawn paths, which describe each day's posterior in memory that does not grow with the draws.</summary>
internal sealed class PathMoments(DayGrid grid)
{
    // The sums of g, g², g³, g⁴, exp(g/2) and exp(g).
    private readonly double[][] _sums = [.. Enumerable.Range(0, 6).Select(_ => new double[grid.Slots])];
    private int _count;

    [MethodImpl(Kernel)]
    public void Add<T>(ReadOnlySpan<double> logVariances)
        where T : struct, ILanes<T>
    {
        Span<double> first = _sums[0], second = _sums[1], third = _sums[2], fourth = _sums[3], volatilities = _sums[4], variances = _sums[5];
        for (int i = 0; i < logVariances.Length; i += T.Count)
        {
            T g = T.Load(logVariances, i), volatility = T.Exp(0.5 * g);
            (g + T.Load(first, i)).Store(first, i);
            T.MultiplyAdd(g, g, T.Load(second, i)).Store(second, i);
            T.MultiplyAdd(g * g, g, T.Load(third, i)).Store(third, i);
            T.MultiplyAdd(g * g, g * g, T.Load(fourth, i)).Store(fourth, i);
            (volatility + T.Load(volatilities, i)).Store(volatilities, i);
            T.MultiplyAdd(volatility, volatility, T.Load(variances, i)).Store(variances, i);
        }

        _count++;
    }

    /// <summary>Takes in another chain's sums, and returns this.</summary>
    public PathMoments Merge(PathMoments other)
    {
        for (int i = 0; i < _sums.Length; i++)
        {
            TensorPrimitives.Add<double>(_sums[i], other._sums[i], _sums[i]);
        }

        _count += other._count;
        return this;
    }

    /// <summary>The summary in the data's unit, with the kept draws, if any, already in it.</summary>
    public VolatilityPath ToPath(MarketData data, double[] draws)
    {
        double factor = data.Unit.FromPercent();
        double[] means = Average(0), squares = Average(1), cubes = Average(2), fourths = Average(3);
        double[] deviations = new double[grid.Days], skews = new double[grid.Days], kurtoses = new double[grid.Days];
        for (int day = 0; day < grid.Days; day++)
        {
            double mean = means[day], variance = squares[day] - mean * mean;
            if (variance > 0)
            {
                deviations[day] = Math.Sqrt(variance);
                double third = cubes[day] - mean * (3 * variance + mean * mean);
                skews[day] = third / (variance * deviations[day]);
                kurtoses[day] = (fourths[day] - mean * (4 * third + mean * (6 * variance + mean * mean))) / (variance * variance) - 3;
            }

            means[day] += 2 * Math.Log(factor);
        }

        return new(data.Dates, means, deviations, skews, kurtoses, Average(4, factor), Average(5, factor * factor), draws);
    }

    private double[] Average(int which, double factor = 1) =>
        [.. Enumerable.Range(0, grid.Days).Select(day => factor * _sums[which][grid.SlotOf(day)] / _count)];
}
