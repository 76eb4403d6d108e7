using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static System.FormattableString;

namespace VolatilityModels.Evaluation;

/// <summary>The mean of each column of losses, and how far the mean of each block resample lies from it.</summary>
/// <remarks>A block's sum is the difference of two running sums, so a resample costs one step for each block, not for each day.</remarks>
internal sealed class BootstrapMeans
{
    public const int LeastDays = 10;

    private const int DrawsPerUnit = 500;
    private const int BlocksPerBatch = 1024;

    private readonly int _days;
    private readonly int _stride;
    private readonly double[] _runningSums;

    public BootstrapMeans(IReadOnlyList<Series> columns, BlockBootstrap options, int horizon, string test)
    {
        (_days, _stride) = (columns[0].Count, (columns.Count + Vector<double>.Count - 1) & -Vector<double>.Count);
        BlockLength = ChooseBlockLength(columns, options, horizon, test);
        if ((2L * _days + 1 + options.Draws) * _stride > Limits.StoredValues)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                Invariant($"{options.Draws:N0} draws and {_days:N0} days of {columns.Count:N0} models pass the limit of ")
                + Invariant($"{Limits.StoredValues:N0} numbers; use fewer draws."));
        }

        Summary = Invariant($"{options.Scheme}, blocks of {BlockLength:0.#} days, {options.Draws} draws, seed {options.Seed}");
        Means = [.. columns.Select(column => TensorPrimitives.Average(column.Span))];
        Sizes = [.. columns.Select(column => TensorPrimitives.SumOfMagnitudes(column.Span) / _days)];
        Deviations = [.. columns.Select(_ => new double[options.Draws])];

        // Twice round the sample, so that a block that wraps needs no special case.
        _runningSums = new double[(2 * _days + 1) * _stride];
        for (int column = 0; column < columns.Count; column++)
        {
            var losses = columns[column].Span;
            for (int day = 0, at = column; day < 2 * _days; day++, at += _stride)
            {
                _runningSums[at + _stride] = _runningSums[at] + (losses[day < _days ? day : day - _days] - Means[column]) / _days;
            }
        }

        int units = (options.Draws + DrawsPerUnit - 1) / DrawsPerUnit;
        Work.Run(units, options.MaxThreads, options.Progress, unit => Resample(unit, options), options.CancellationToken);
    }

    public double BlockLength { get; }

    /// <summary>The settings, for a printed table.</summary>
    public string Summary { get; }

    public double[] Means { get; }

    /// <summary>Each column's mean absolute loss, the scale of its rounding errors.</summary>
    public double[] Sizes { get; }

    /// <summary>By column and then by draw, the resample's mean less the sample's.</summary>
    public double[][] Deviations { get; }

    /// <summary>Divides deviations by their root mean square, and returns the t-statistic of <paramref name="mean"/>.</summary>
    /// <remarks>Whatever is lost in the rounding of losses of the given size counts as zero, so a tie gives 0 and never 0/0.</remarks>
    public static double Studentize(double mean, Span<double> deviations, double size)
    {
        const double Rounding = 1e-13;
        if (size == 0)
        {
            return 0;
        }

        TensorPrimitives.Multiply(deviations, 1 / size, deviations);
        double error = Math.Max(Rounding, Math.Sqrt(TensorPrimitives.SumOfSquares<double>(deviations) / deviations.Length));
        TensorPrimitives.Multiply(deviations, 1 / error, deviations);
        return Math.Abs(mean / size) <= Rounding ? 0 : mean / size / error;
    }

    /// <summary>The share of resampled statistics above the observed one; 1 if that shows no evidence at all.</summary>
    public static double PValue(double statistic, ReadOnlySpan<double> resampled)
    {
        int above = 0;
        foreach (double draw in resampled)
        {
            above += draw > statistic ? 1 : 0;
        }

        return statistic > 0 ? above / (double)resampled.Length : 1;
    }

    private static double ChooseBlockLength(IReadOnlyList<Series> columns, BlockBootstrap options, int horizon, string test)
    {
        int days = columns[0].Count;
        double given = options.BlockLength ?? horizon;
        if (days < Math.Max(LeastDays, 2 * given))
        {
            throw new VolatilityDataException(Invariant(
                $"{test} needs at least {Math.Max(LeastDays, 2 * given):F0} rows of losses ({LeastDays}, and two blocks), and there are {days}."));
        }

        // Against the median model, whose losses are tame even where another's explode.
        var reference = columns.OrderBy(column => TensorPrimitives.Sum(column.Span)).ElementAt((columns.Count - 1) / 2);
        double length = options.BlockLength ?? Math.Max(horizon, columns.Max(column =>
            BlockBootstrap.OptimalBlockLength(LossDifferences.Of(column, reference), options.Scheme)));
        return options.Scheme == BlockScheme.Circular ? Math.Ceiling(length) : length;
    }

    [MethodImpl(Jit.Kernel)]
    private void Resample(int unit, BlockBootstrap options)
    {
        var random = new RandomStream(options.Seed, unit);
        double[] starts = new double[BlocksPerBatch], extraDays = new double[BlocksPerBatch], sums = new double[_stride];
        var blocks = new (int From, int To)[_days];
        Array.Fill(extraDays, BlockLength - 1);
        int next = BlocksPerBatch;
        for (int draw = unit * DrawsPerUnit; draw < Math.Min(options.Draws, (unit + 1) * DrawsPerUnit); draw++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            int count = 0;
            for (int left = _days; left > 0; next++)
            {
                if (next == BlocksPerBatch)
                {
                    next = 0;
                    random.FillUniform(starts);
                    if (options.Scheme == BlockScheme.Stationary && BlockLength > 1)
                    {
                        random.FillUniform(extraDays);
                        TensorPrimitives.Log<double>(extraDays, extraDays);
                        TensorPrimitives.Multiply(extraDays, 1 / Math.Log(1 - 1 / BlockLength), extraDays);
                    }
                }

                int start = (int)(starts[next] * _days), length = 1 + Math.Min(left - 1, (int)extraDays[next]);
                blocks[count++] = (start * _stride, (start + length) * _stride);
                left -= length;
            }

            SumBlocks(blocks.AsSpan(0, count), sums);
            for (int column = 0; column < Deviations.Length; column++)
            {
                Deviations[column][draw] = sums[column];
            }
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void SumBlocks(ReadOnlySpan<(int From, int To)> blocks, double[] sums)
    {
        double[] running = _runningSums;
        for (int lane = 0; lane < sums.Length; lane += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            foreach (var (from, to) in blocks)
            {
                sum += new Vector<double>(running, to + lane) - new Vector<double>(running, from + lane);
            }

            sum.CopyTo(sums, lane);
        }
    }
}
