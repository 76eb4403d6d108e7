using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using static VolatilityModels.Models.Engine;

namespace VolatilityModels.Models;

/// <summary>Each day's derivatives by the coordinates, from the recursion on dual numbers, summed as a gradient and an outer product.</summary>
internal sealed class Scores : IDisposable
{
    private const int PartialsLength = Block.Stride * Partials;

    private readonly Structure _structure;
    private readonly int _coefficients;
    private readonly int _free;
    private readonly double[] _jacobian;

    // The recursion's coefficients that depend on the coordinates. Each batch of eight has its own dual numbers and partials.
    private readonly int[] _seeded;
    private readonly int _batchLength;
    private readonly Scratch _scratch;
    private int _seeds;

    public Scores(Structure structure, int coefficients, int free)
    {
        (_structure, _coefficients, _free, _jacobian) = (structure, coefficients, free, new double[coefficients * free]);
        (_seeded, _batchLength) = (new int[structure.Coefficients], 2 * PartialsLength + Jit.Padded(structure.Coefficients * DualSize));
        _scratch = new Scratch(free * Block.Stride + Jit.Padded(structure.Coefficients) / Partials * _batchLength);
    }

    /// <summary>Where each coordinate's daily scores are also kept, if anywhere.</summary>
    public double[][]? Kept { get; set; }

    private int Batches => Math.Max(1, Jit.Padded(_seeds) / Partials);

    /// <summary>Stands at the first day, with a trial's coefficients.</summary>
    public void Start(Trial trial)
    {
        _seeds = 0;
        for (int i = 0; i < _seeded.Length; i++)
        {
            _seeded[_seeds] = i;
            _seeds += trial.Coefficients[i].IsConstant ? 0 : 1;
        }

        for (int j = 0; j < _free; j++)
        {
            trial.Tape.Derivatives(j, trial.Coefficients, _jacobian.AsSpan(j * _coefficients, _coefficients));
        }

        for (int batch = 0; batch < Batches; batch++)
        {
            var seeded = _seeded.AsSpan(batch * Partials, Math.Min(Partials, _seeds - batch * Partials));
            _structure.Engine.Seed(trial.Values.AsSpan(0, _seeded.Length), seeded, Duals(batch));
        }
    }

    /// <summary>Writes the next block's states and residuals.</summary>
    public void Filter(Block block)
    {
        for (int batch = 0; batch < Batches; batch++)
        {
            _structure.Engine.Differentiate(_structure, Duals(batch), block, StatePartials(batch), ResidualPartials(batch));
            Flush(_structure, Duals(batch));
        }
    }

    /// <summary>Builds a row of daily scores for each coordinate, and adds their sums and products. The block's terms must have run.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Add<T>(Block block, bool hasQuotes, Span<double> gradient, Span<double> outerProduct)
        where T : struct, ILanes<T>
    {
        var scores = new Rows(_scratch.Span, Block.Stride, block.Shocks.Length);
        _scratch.Slice(0, _free * Block.Stride).Clear();
        for (int i = 0; i < _seeds; i++)
        {
            int batch = i / Partials, partial = i % Partials;
            AddThrough<T>(_seeded[i], StatePartials(batch)[partial..], block.ByLogVariance, block.Spare[0], scores);
            if (!_structure.HasFlatMean)
            {
                AddThrough<T>(_seeded[i], ResidualPartials(batch)[partial..], block.ByShock, block.Spare[0], scores);
            }

            if (hasQuotes)
            {
                AddThrough<T>(_seeded[i], StatePartials(batch)[(Partials + partial)..], block.ByNextState, block.Spare[0], scores);
            }
        }

        Spread<T>(Structure.MeanAt, _structure.HasFlatMean ? -1 : 0, block.ByShock, scores);
        for (int i = _seeded.Length; i < _coefficients; i++)
        {
            Spread<T>(i, 1, block.Extra[i - _seeded.Length], scores);
        }

        for (int i = 0; i < _free; i++)
        {
            if (Kept is not null)
            {
                scores[i][..block.Count].CopyTo(Kept[i].AsSpan(block.Start));
            }

            gradient[i] += Sums.Of<T>(scores[i], block.Count);
            for (int j = 0; j <= i; j++)
            {
                outerProduct[j * _free + i] = outerProduct[i * _free + j] += Sums.Dot<T>(scores[i], scores[j], block.Count);
            }
        }
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>Adds to the scores what reaches them through one partial of each day's state or residual.</summary>
    [MethodImpl(Jit.Kernel)]
    private void AddThrough<T>(int coefficient, ReadOnlySpan<double> partials, ReadOnlySpan<double> weights, Span<double> row, Rows scores)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < row.Length; i += T.Count)
        {
            (T.LoadEveryEighth(partials, i * Partials) * T.Load(weights, i)).Store(row, i);
        }

        Spread<T>(coefficient, 1, row, scores);
    }

    /// <summary>Adds a multiple of the daily derivatives by one coefficient to the scores of the coordinates that it depends on.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Spread<T>(int coefficient, double multiple, ReadOnlySpan<double> derivatives, Rows scores)
        where T : struct, ILanes<T>
    {
        for (int j = 0, at = coefficient; at < _jacobian.Length; j++, at += _coefficients)
        {
            double slope = multiple * _jacobian[at];
            var row = Registers.Of<T>(slope == 0 ? default : scores[j]);
            var added = Registers.Like(row, derivatives);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = T.ScaleAdd(added[i], slope, row[i]);
            }
        }
    }

    private Span<double> Batch(int batch) => _scratch.Slice(_free * Block.Stride + batch * _batchLength, _batchLength);

    private Span<double> StatePartials(int batch) => Batch(batch)[..PartialsLength];

    private Span<double> ResidualPartials(int batch) => Batch(batch).Slice(PartialsLength, PartialsLength);

    private Span<double> Duals(int batch) => Batch(batch).Slice(2 * PartialsLength, _seeded.Length * DualSize);
}
