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
/// costs one more pass however many parameters there are. Nothing is inverted, so a state may have no variance.
/// </remarks>
internal sealed class KalmanFilter
{
    private readonly int _width;
    private readonly double[] _x, _y, _errors, _variances;
    private readonly bool[] _missing;

    // For each row: the gain, the filtered mean, and the filtered covariance by rows.
    private readonly double[] _history;
    private readonly int _slot;

    // Vectors and matrices, with rows padded by zeros to the width.
    private readonly double[] _beta, _phi, _phiProducts, _shocks, _vector, _matrix, _first, _second, _slopes;
    private double _noise;

    /// <summary>A filter of the given columns. NaN in the response marks a missing row.</summary>
    public KalmanFilter(ReadOnlySpan<double> response, IReadOnlyList<double[]> columns)
    {
        (Rows, Count, _width) = (response.Length, columns.Count, Padded(columns.Count));
        _slot = (Count + 2) * _width;
        (_x, _y, _missing, _history) = (new double[Rows * _width], new double[Rows], new bool[Rows], new double[Rows * _slot]);
        (_errors, _variances) = (new double[Rows], new double[Rows]);
        (_beta, _phi, _vector) = (new double[_width], new double[_width], new double[_width]);
        (_first, _second, _slopes) = (new double[_width], new double[_width], new double[3 * _width]);
        (_phiProducts, _shocks, _matrix) = (new double[Count * _width], new double[Count * _width], new double[Count * _width]);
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

    /// <summary>The most rows whose history, scores and results fit in the memory that one call may take.</summary>
    public static int MostRows(int count) => (int)(Limits.StoredValues / ((count + 16) * Padded(count)));

    /// <summary>Runs forward and returns the log-likelihood. <see cref="Smooth"/> and the filtered states need the history.</summary>
    public double Filter(ReadOnlySpan<double> parameters, bool keepHistory = true)
    {
        parameters[..Count].CopyTo(_beta);
        parameters.Slice(Count, Count).CopyTo(_phi);
        _noise = parameters[3 * Count];
        Array.Clear(_vector);
        Array.Clear(_matrix);
        for (int j = 0; j < Count; j++)
        {
            TensorPrimitives.Multiply(_phi, _phi[j], _phiProducts.AsSpan(j * _width, _width));
            _shocks[j * _width + j] = parameters[2 * Count + j];
            _matrix[j * _width + j] = parameters[2 * Count + j] / (1 - _phi[j] * _phi[j]);
        }

        int step = keepHistory ? _slot : 0;
        double squares = UseLanes512 ? Forward<Lanes512>(step) : Forward<NativeLanes>(step), logs = 0;
        Span<double> buffer = stackalloc double[256];
        for (int t = 0; t < Rows; t += buffer.Length)
        {
            var block = buffer[..Math.Min(buffer.Length, Rows - t)];
            TensorPrimitives.Log(Variances.Slice(t, block.Length), block);
            logs += TensorPrimitives.Sum<double>(block);
        }

        return -0.5 * (Observations * Math.Log(Math.Tau) + logs + squares);
    }

    /// <summary>The mean and variance of ξ_t given the rows up to t, from the last <see cref="Filter"/>.</summary>
    public (double Mean, double Variance) Filtered(int row, int state) =>
        (_history[row * _slot + _width + state], _history[row * _slot + (2 + state) * _width + state]);

    /// <summary>Runs backward over the last <see cref="Filter"/>.</summary>
    /// <param name="gradient">Receives the gradient of the log-likelihood.</param>
    /// <param name="means">Unless null, receives the mean of each ξ_t given all rows, by state.</param>
    /// <param name="variances">Unless null, receives their variances too.</param>
    public void Smooth(Span<double> gradient, double[][]? means = null, double[][]? variances = null)
    {
        Array.Clear(_vector);
        Array.Clear(_matrix);
        Array.Clear(_slopes);
        gradient[3 * Count] = 0.5 * (UseLanes512 ? Backward<Lanes512>(means, variances) : Backward<NativeLanes>(means, variances));
        for (int j = 0; j < Count; j++)
        {
            // The first state's variance, var v/(1 − φ²), depends on the parameters too.
            double rest = 1 - _phi[j] * _phi[j], start = (_vector[j] * _vector[j] - _matrix[j * _width + j]) / rest;
            gradient[j] = _slopes[j];
            gradient[Count + j] = _slopes[_width + j] + start * _phi[j] * _shocks[j * _width + j] / rest;
            gradient[2 * Count + j] = 0.5 * (_slopes[2 * _width + j] + start);
        }
    }

    /// <summary>Returns the sum of the squared standardized errors.</summary>
    [MethodImpl(Kernel)]
    private double Forward<T>(int step)
        where T : struct, ILanes<T>
    {
        int count = Count, width = _width;
        Span<double> a = _vector, p = _matrix, m = _first;
        ReadOnlySpan<double> phiProducts = _phiProducts, shocks = _shocks;
        double squares = 0;
        for (int t = 0; t < Rows; t++)
        {
            ReadOnlySpan<double> x = _x.AsSpan(t * width, width);
            var slot = _history.AsSpan(t * step, _slot);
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
    private double Backward<T>(double[][]? means, double[][]? variances)
        where T : struct, ILanes<T>
    {
        int count = Count, width = _width;
        Span<double> r = _vector, n = _matrix, carried = _first, half = _second, slopes = _slopes;
        ReadOnlySpan<double> phi = _phi, phiProducts = _phiProducts;
        double noiseSlope = 0;
        for (int t = Rows - 1; t >= 0; t--)
        {
            ReadOnlySpan<double> x = _x.AsSpan(t * width, width), slot = _history.AsSpan(t * _slot, _slot);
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

            if (means is not null)
            {
                RecordSmoothed(t, means, variances);
            }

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

    /// <summary>The filtered mean plus Pr, and the filtered covariance P less PNP.</summary>
    [MethodImpl(Kernel)]
    private void RecordSmoothed(int row, double[][] means, double[][]? variances)
    {
        for (int i = 0; i < Count; i++)
        {
            ReadOnlySpan<double> p = _history.AsSpan(row * _slot + (2 + i) * _width, _width);
            var (mean, variance) = Filtered(row, i);
            means[i][row] = mean + TensorPrimitives.Dot(p, _first);
            if (variances is not null)
            {
                for (int j = 0; j < Count; j++)
                {
                    variance -= p[j] * TensorPrimitives.Dot(p, _matrix.AsSpan(j * _width, _width));
                }

                variances[i][row] = variance;
            }
        }
    }
}
