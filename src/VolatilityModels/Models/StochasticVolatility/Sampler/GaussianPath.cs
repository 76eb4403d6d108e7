using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Models;

/// <summary>The posterior of a linear Gaussian state, as a map from standard normals w to its path g, on a <see cref="DayGrid"/>.</summary>
/// <remarks>
/// The caller describes each day: evidence exp(−Precision·g²/2 + Information·g), and a step g' = Offset + Slope·g + noise of the given
/// Variance. <see cref="Condition"/> turns that into g' = Offset + Slope·g + deviation·w given all the evidence. Each recursion runs
/// twice: first from zero, to learn how every run of days passes a value on, and then from the runs' true ends.
/// </remarks>
internal sealed class GaussianPath(int slots)
{
    private readonly double[] _gains = new double[MaxLanes];
    private readonly double[] _runOffsets = new double[MaxLanes];
    private readonly double[] _runVariances = new double[MaxLanes];
    private readonly double[] _edge = new double[MaxLanes];
    private readonly double[] _edgeInformation = new double[MaxLanes];

    public double[] Precision { get; } = new double[slots];

    public double[] Information { get; } = new double[slots];

    public double[] Offset { get; } = new double[slots];

    public double[] Slope { get; } = new double[slots];

    public double[] Variance { get; } = new double[slots];

    public double[] Deviation { get; } = new double[slots];

    /// <summary>The path last mapped, with one more row for the day after each run.</summary>
    public double[] Values { get; } = new double[slots + MaxLanes];

    public double FirstMean { get; private set; }

    public double FirstDeviation { get; private set; }

    /// <summary>Conditions on the evidence by a backward information filter, and returns the log determinant of the map.</summary>
    public double Condition<T>(double firstMean, double firstVariance)
        where T : struct, ILanes<T>
    {
        Array.Clear(_edge);
        Array.Clear(_edgeInformation);
        Filter<T>(keep: false);

        // A whole run acts as one day with its own evidence and step.
        double precision = 0, information = 0;
        for (int run = MaxLanes - 1; run >= 0; run--)
        {
            double pull = _gains[run] / (1 + _runVariances[run] * precision);
            (_edge[run], _edgeInformation[run], precision, information) = (precision, information,
                _edge[run] + pull * _gains[run] * precision, _edgeInformation[run] + pull * (information - precision * _runOffsets[run]));
        }

        double variance = firstVariance / (1 + firstVariance * precision);
        (FirstMean, FirstDeviation) = (variance * (firstMean / firstVariance + information), Math.Sqrt(variance));
        return Filter<T>(keep: true) + Math.Log(FirstDeviation);
    }

    /// <summary>Sets <see cref="Values"/> from the first day's normal and one more for each step.</summary>
    public void Map<T>(double first, ReadOnlySpan<double> normals)
        where T : struct, ILanes<T>
    {
        Array.Clear(_edge);
        Forward<T>(normals, keep: false);
        Link(FirstMean + FirstDeviation * first, 0, 1);
        _edge.CopyTo(Values, 0);
        Forward<T>(normals, keep: true);
    }

    /// <summary>
    /// Turns the derivatives of each day's term, in its own state and the next, into those in the normals; returns the first day's.
    /// </summary>
    public double PullBack<T>(ReadOnlySpan<double> inOwn, ReadOnlySpan<double> inNext, Span<double> gradient)
        where T : struct, ILanes<T>
    {
        Array.Clear(_edge);
        Backward<T>(inOwn, inNext, []);
        double first = Link(0, MaxLanes - 1, -1);
        Backward<T>(inOwn, inNext, gradient);
        return first * FirstDeviation;
    }

    /// <summary>Replaces what each run gives from zero by what truly enters it, and returns what leaves the last.</summary>
    private double Link(double entering, int firstRun, int direction)
    {
        for (int run = firstRun; run is >= 0 and < MaxLanes; run += direction)
        {
            (_edge[run], entering) = (entering, _edge[run] + _gains[run] * entering);
        }

        return entering;
    }

    [MethodImpl(Kernel)]
    private double Filter<T>(bool keep)
        where T : struct, ILanes<T>
    {
        Span<double> offsets = Offset, slopes = Slope, variances = Variance;
        Span<double> deviations = Deviation, precisions = Precision, informations = Information;
        for (int lane = 0; lane < MaxLanes; lane += T.Count)
        {
            T precision = T.Load(_edge, lane), information = T.Load(_edgeInformation, lane), gain = 1.0, runOffset = 0.0, runVariance = 0.0;
            for (int i = offsets.Length - MaxLanes + lane; i >= 0; i -= MaxLanes)
            {
                T offset = T.Load(offsets, i), slope = T.Load(slopes, i), variance = T.Load(variances, i);
                T shrink = 1.0 / T.MultiplyAdd(variance, precision, 1.0), newSlope = shrink * slope, newVariance = shrink * variance;
                T newOffset = shrink * T.MultiplyAdd(variance, information, offset);
                information = T.MultiplyAdd(newSlope, information - precision * offset, T.Load(informations, i));
                precision = T.MultiplyAdd(shrink, slope * slope * precision, T.Load(precisions, i));
                if (keep)
                {
                    newOffset.Store(offsets, i);
                    newSlope.Store(slopes, i);
                    T.Sqrt(newVariance).Store(deviations, i);
                }
                else
                {
                    runOffset = T.MultiplyAdd(gain, newOffset, runOffset);
                    runVariance = T.MultiplyAdd(gain * gain, newVariance, runVariance);
                }

                // Left alone, the product would end among the subnormal numbers, which are slow.
                gain = T.IfLess(T.Abs(gain), 1e-100, 0.0, gain * newSlope);
            }

            precision.Store(_edge, lane);
            information.Store(_edgeInformation, lane);
            gain.Store(_gains, lane);
            runOffset.Store(_runOffsets, lane);
            runVariance.Store(_runVariances, lane);
        }

        return keep ? LogProduct.Of<T>(deviations) : 0;
    }

    [MethodImpl(Kernel)]
    private void Forward<T>(ReadOnlySpan<double> normals, bool keep)
        where T : struct, ILanes<T>
    {
        Span<double> offsets = Offset, slopes = Slope, deviations = Deviation, next = Values.AsSpan(MaxLanes);
        for (int lane = 0; lane < MaxLanes; lane += T.Count)
        {
            T state = T.Load(_edge, lane);
            for (int i = lane; i < offsets.Length; i += MaxLanes)
            {
                state = T.MultiplyAdd(state, T.Load(slopes, i), T.MultiplyAdd(T.Load(deviations, i), T.Load(normals, i), T.Load(offsets, i)));
                if (keep)
                {
                    state.Store(next, i);
                }
            }

            state.Store(_edge, lane);
        }
    }

    [MethodImpl(Kernel)]
    private void Backward<T>(ReadOnlySpan<double> inOwn, ReadOnlySpan<double> inNext, Span<double> gradient)
        where T : struct, ILanes<T>
    {
        Span<double> slopes = Slope, deviations = Deviation;
        for (int lane = 0; lane < MaxLanes; lane += T.Count)
        {
            T later = T.Load(_edge, lane);
            for (int i = slopes.Length - MaxLanes + lane; i >= 0; i -= MaxLanes)
            {
                T slope = T.Load(slopes, i), next = T.Load(inNext, i);
                if (!gradient.IsEmpty)
                {
                    ((later + next) * T.Load(deviations, i)).Store(gradient, i);
                }

                later = T.MultiplyAdd(later, slope, T.MultiplyAdd(next, slope, T.Load(inOwn, i)));
            }

            later.Store(_edge, lane);
        }
    }
}
