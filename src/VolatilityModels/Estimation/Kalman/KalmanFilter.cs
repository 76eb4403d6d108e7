using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Numerics.Jit;

namespace VolatilityModels.Estimation;

/// <summary>
/// The filter and smoother of y_t = x_t'(β + ξ_t) + ε_t, ξ_{t+1} = φ∘ξ_t + v_t, from the stationary start. The parameters are laid out
/// as β, φ, var v (k of each) and var ε. Not thread-safe; no pass allocates.
/// </summary>
/// <remarks>
/// The smoother's backward pass (Durbin and Koopman's r and N) is also the reverse derivative of the filter, so the exact gradient
/// costs the same however many parameters there are. Nothing is inverted, so a state may have no variance. The filter keeps its state
/// only at the start of each block, and the smoother filters the block again: a whole history would outgrow the processor's cache.
/// </remarks>
internal sealed class KalmanFilter
{
    private const int Block = 128;

    private readonly int _width;
    private readonly double[] _x, _y, _errors, _variances;
    private readonly bool[] _missing;

    // The predicted mean and then its covariance: now, and at the start of each block.
    private readonly double[] _state, _checkpoints;

    // For each row of one block: the gain, the filtered mean, and the filtered covariance.
    private readonly double[] _history;
    private readonly int _slot;

    // Vectors and matrices, with rows padded by zeros to the width.
    private readonly double[] _beta, _phi, _phiProducts, _shocks, _r, _n, _first, _second, _slopes;
    private double _noise;

    /// <summary>A filter of the given columns. NaN in the response marks a missing row.</summary>
    public KalmanFilter(ReadOnlySpan<double> response, IReadOnlyList<double[]> columns)
    {
        (Rows, Count, _width) = (response.Length, columns.Count, Padded(columns.Count));
        _slot = (Count + 2) * _width;
        (_x, _y, _missing, _history) = (new double[Rows * _width], new double[Rows], new bool[Rows], new double[Block * _slot]);
        (_state, _checkpoints) = (new double[(Count + 1) * _width], new double[(Rows / Block + 1) * (Count + 1) * _width]);
        (_errors, _variances) = (new double[Rows], new double[Rows]);
        (_beta, _phi, _r) = (new double[_width], new double[_width], new double[_width]);
        (_first, _second, _slopes) = (new double[_width], new double[_width], new double[3 * _width]);
        (_phiProducts, _shocks, _n) = (new double[Count * _width], new double[Count * _width], new double[Count * _width]);
        for (int t = 0; t < Rows; t++)
        {
            // A missing row stays all zeros, which moves no state.
            _missing[t] = double.IsNaN(response[t]);
            if (!_missing[t])
            {
                Observations++;
                _y[t] = response[t];
                for (int j = 0; j < Count; j++)
                {
                    _x[t * _width + j] = columns[j][t];
                }
            }
        }
    }

    public int Rows { get; }

    public int Count { get; }

    public int Observations { get; }

    /// <summary>The prediction errors of the last <see cref="Filter"/>; 0 in a missing row.</summary>
    public ReadOnlySpan<double> Errors => _errors;

    /// <summary>Their variances; 1 in a missing row.</summary>
    public ReadOnlySpan<double> Variances => _variances;

    /// <summary>Runs forward and returns the log-likelihood.</summary>
    public double Filter(ReadOnlySpan<double> parameters)
    {
        parameters[..Count].CopyTo(_beta);
        parameters.Slice(Count, Count).CopyTo(_phi);
        _noise = parameters[3 * Count];
        Array.Clear(_state);
        for (int j = 0; j < Count; j++)
        {
            TensorPrimitives.Multiply(_phi, _phi[j], _phiProducts.AsSpan(j * _width, _width));
            _shocks[j * _width + j] = parameters[2 * Count + j];
            _state[(j + 1) * _width + j] = parameters[2 * Count + j] / (1 - _phi[j] * _phi[j]);
        }

        double sum = 0;
        Span<double> logs = stackalloc double[Block];
        for (int first = 0; first < Rows; first += Block)
        {
            int rows = Math.Min(Block, Rows - first);
            _state.CopyTo(Checkpoint(first));
            double squares = Forward(first, step: 0);
            TensorPrimitives.Log(Variances.Slice(first, rows), logs);
            sum += squares + TensorPrimitives.Sum<double>(logs[..rows]);
        }

        return -0.5 * (Observations * Math.Log(Math.Tau) + sum);
    }

    /// <summary>Runs backward over the last <see cref="Filter"/>, for the log-likelihood's gradient and, on request, the states.</summary>
    public void Smooth(Span<double> gradient, KalmanStates? states = null)
    {
        Array.Clear(_r);
        Array.Clear(_n);
        Array.Clear(_slopes);
        gradient[3 * Count] = 0;
        for (int first = (Rows - 1) / Block * Block; first >= 0; first -= Block)
        {
            Checkpoint(first).CopyTo(_state);
            Forward(first, _slot);
            gradient[3 * Count] += 0.5 * (UseLanes512 ? Backward<Lanes512>(first, states) : Backward<NativeLanes>(first, states));
        }

        for (int j = 0; j < Count; j++)
        {
            // The first state's variance, var v/(1 − φ²), depends on the parameters too.
            double rest = 1 - _phi[j] * _phi[j], start = (_r[j] * _r[j] - _n[j * _width + j]) / rest;
            gradient[j] = _slopes[j];
            gradient[Count + j] = _slopes[_width + j] + start * _phi[j] * _shocks[j * _width + j] / rest;
            gradient[2 * Count + j] = 0.5 * (_slopes[2 * _width + j] + start);
        }
    }

    private Span<double> Checkpoint(int first) => _checkpoints.AsSpan(first / Block * _state.Length, _state.Length);

    private double Forward(int first, int step) => UseLanes512 ? Forward<Lanes512>(first, step) : Forward<NativeLanes>(first, step);

    /// <summary>Filters a block and returns its sum of squared standardized errors. With a step of 0 it keeps no history.</summary>
    [MethodImpl(Kernel)]
    private double Forward<T>(int first, int step)
        where T : struct, ILanes<T>
    {
        int count = Count, width = _width;
        Span<double> a = _state.AsSpan(0, width), p = _state.AsSpan(width), m = _first;
        ReadOnlySpan<double> phiProducts = _phiProducts, shocks = _shocks;
        double squares = 0;
        for (int t = first, end = Math.Min(Rows, first + Block); t < end; t++)
        {
            ReadOnlySpan<double> x = _x.AsSpan(t * width, width);
            var slot = _history.AsSpan((t - first) * step, _slot);
            T spread = 0.0, fitted = 0.0;
            for (int c = 0; c < count; c += T.Count)
            {
                T px = 0.0, xs = T.Load(x, c);
                for (int j = 0; j < count; j++)
                {
                    px = T.MultiplyAdd(T.Load(p, j * width + c), x[j], px);
                }

                px.Store(m, c);
                spread = T.MultiplyAdd(px, xs, spread);
                fitted = T.MultiplyAdd(T.Load(a, c) + T.Load(_beta, c), xs, fitted);
            }

            double variance = _missing[t] ? 1 : T.Sum(spread) + _noise, error = _y[t] - T.Sum(fitted), precision = 1 / variance;
            (_errors[t], _variances[t]) = (error, variance);
            squares += error * error * precision;
            for (int c = 0; c < count; c += T.Count)
            {
                T px = T.Load(m, c), gain = precision * px, mean = T.MultiplyAdd(gain, error, T.Load(a, c));
                gain.Store(slot, c);
                mean.Store(slot, width + c);
                (mean * T.Load(_phi, c)).Store(a, c);
                for (int j = 0, at = c; j < count; j++, at += width)
                {
                    // In this order of products the covariance stays symmetric to the bit.
                    T covariance = T.MultiplyAdd(m[j] * px, -precision, T.Load(p, at));
                    covariance.Store(slot, 2 * width + at);
                    T.MultiplyAdd(covariance, T.Load(phiProducts, at), T.Load(shocks, at)).Store(p, at);
                }
            }
        }

        return squares;
    }

    /// <summary>Returns twice the slope in var ε. The slopes in the next row's predicted mean and covariance are r and (rr' − N)/2.</summary>
    [MethodImpl(Kernel)]
    private double Backward<T>(int first, KalmanStates? states)
        where T : struct, ILanes<T>
    {
        int count = Count, width = _width;
        Span<double> r = _r, n = _n, carried = _first, half = _second, slopes = _slopes;
        ReadOnlySpan<double> phi = _phi, phiProducts = _phiProducts;
        double noiseSlope = 0;
        for (int t = Math.Min(Rows, first + Block) - 1; t >= first; t--)
        {
            ReadOnlySpan<double> x = _x.AsSpan(t * width, width), slot = _history.AsSpan((t - first) * _slot, _slot);
            for (int j = 0; j < count; j++)
            {
                slopes[2 * width + j] += r[j] * r[j] - n[j * width + j];
            }

            // Back through the transition.
            T gainR = 0.0, gainNGain = 0.0;
            for (int c = 0; c < count; c += T.Count)
            {
                T rs = T.Load(r, c), gain = T.Load(slot, c), phiR = rs * T.Load(phi, c), phiSlope = rs * T.Load(slot, width + c), nGain = 0.0;
                for (int j = 0, at = c; j < count; j++, at += width)
                {
                    T ns = T.Load(n, at), phiN = ns * T.Load(phiProducts, at);
                    phiSlope = T.MultiplyAdd(r[j] * rs - ns, phi[j] * T.Load(slot, 2 * width + at), phiSlope);
                    nGain = T.MultiplyAdd(phiN, slot[j], nGain);
                    phiN.Store(n, at);
                }

                (T.Load(slopes, width + c) + phiSlope).Store(slopes, width + c);
                phiR.Store(carried, c);
                nGain.Store(half, c);
                gainR = T.MultiplyAdd(gain, phiR, gainR);
                gainNGain = T.MultiplyAdd(gain, nGain, gainNGain);
            }

            states?.Record(t, slot[width..], carried, n);

            // Back through the observation: u is the smoothed error over var ε, and d its variance.
            double precision = _missing[t] ? 0 : 1 / _variances[t], u = _errors[t] * precision - T.Sum(gainR), d = precision + T.Sum(gainNGain);
            noiseSlope += u * u - d;
            for (int c = 0; c < count; c += T.Count)
            {
                T xs = T.Load(x, c);
                T.MultiplyAdd(xs, u, T.Load(carried, c)).Store(r, c);
                T.MultiplyAdd(xs, u, T.Load(slopes, c)).Store(slopes, c);
                (0.5 * d * xs - T.Load(half, c)).Store(half, c);
            }

            for (int c = 0; c < count; c += T.Count)
            {
                T xs = T.Load(x, c), halves = T.Load(half, c);
                for (int j = 0, at = c; j < count; j++, at += width)
                {
                    (T.Load(n, at) + (x[j] * halves + half[j] * xs)).Store(n, at);
                }
            }
        }

        return noiseSlope;
    }
}
