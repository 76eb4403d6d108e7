using System.Runtime.CompilerServices;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;
using static VolatilityModels.Models.Engine;

namespace VolatilityModels.Models;

/// <summary>A model's log-likelihood with its exact gradient and daily scores. An evaluation allocates nothing; one thread may use it.</summary>
/// <remarks>
/// A tape takes the coordinates to coefficients. For each block of days the recursion then runs on dual numbers, the terms run across
/// the days, and the chain rule joins the two into derivatives by the coefficients, which the tape takes back to the coordinates.
/// </remarks>
internal sealed class Likelihood : ILikelihood, IDisposable
{
    private const int PartialsLength = Block.Stride * Partials;

    private readonly Equations _equations;
    private readonly Structure _structure;
    private readonly Dynamics _dynamics;
    private readonly Term[] _terms;
    private readonly Tape _tape = new();
    private readonly Block _block;

    // The coefficients: the recursion's, the state's power if it has one, and each term's. All but the recursion's have a row of derivatives.
    private readonly Variable[] _coefficients;
    private readonly double[] _values;
    private readonly double[] _byCoefficient;
    private readonly double[] _jacobian;
    private readonly int _recursion;
    private readonly int _firstTerm;

    // The recursion's coefficients that depend on the coordinates. Each batch of eight has its own dual numbers and partials.
    private readonly int[] _seeded;
    private readonly Scratch _batches;
    private readonly int _batchLength;

    public Likelihood(Equations equations, Sample sample, Term[] terms)
    {
        (_equations, _structure, _terms) = (equations, equations.Structure, terms);
        (_dynamics, _recursion) = (new Dynamics(_structure), _structure.Coefficients);
        _firstTerm = _recursion + (_structure.Engine.State == StateKind.Power ? 1 : 0);
        HasQuotes = Array.Exists(terms, term => term.Kind == LikelihoodTerms.Index);
        int count = _firstTerm + terms.Sum(term => term.Coefficients), free = equations.Space.Free.Count;
        (_coefficients, _values, _byCoefficient, _jacobian) = (new Variable[count], new double[count], new double[count], new double[count * free]);
        (_seeded, _batchLength) = (new int[_recursion], 2 * PartialsLength + Jit.Padded(_recursion * DualSize));
        _batches = new Scratch(Jit.Padded(_recursion) / Partials * _batchLength);
        _block = new Block(sample, _structure.Engine.State, count - _recursion + free);
    }

    /// <summary>Whether the index is among the terms. It alone reads the next day's state.</summary>
    public bool HasQuotes { get; }

    public bool IsRough(int coordinate) => _equations.Space.Free[coordinate].IsRough;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> outerProduct)
    {
        if (!Compile(point))
        {
            return double.NaN;
        }

        int seeded = 0;
        for (int i = 0; i < _recursion; i++)
        {
            _seeded[seeded] = i;
            seeded += _coefficients[i].IsConstant ? 0 : 1;
        }

        for (int j = 0; j < point.Length && !outerProduct.IsEmpty; j++)
        {
            _tape.Derivatives(j, _coefficients, _jacobian.AsSpan(j * _coefficients.Length, _coefficients.Length));
        }

        Array.Clear(_byCoefficient);
        outerProduct.Clear();
        double value = Jit.UseLanes512 ? Sweep<Lanes512>(seeded, outerProduct) : Sweep<NativeLanes>(seeded, outerProduct);
        _tape.Gradient(_coefficients, _byCoefficient, gradient);
        return value;
    }

    public void Dispose()
    {
        _block.Dispose();
        _batches.Dispose();
    }

    private bool Compile(ReadOnlySpan<double> point)
    {
        _equations.Space.Place(point, _tape);
        _equations.Compile(_dynamics);
        _equations.Start(_dynamics);
        _coefficients[_firstTerm - 1] = _dynamics.Recursion[Structure.PowerAt];
        _dynamics.Recursion.CopyTo(_coefficients, 0);
        int at = _firstTerm;
        foreach (var term in _terms)
        {
            term.Compile(_dynamics, _coefficients.AsSpan(at, term.Coefficients));
            at += term.Coefficients;
        }

        bool finite = true;
        for (int i = 0; i < _values.Length; i++)
        {
            finite &= double.IsFinite(_values[i] = _coefficients[i].Value);
        }

        return finite;
    }

    [MethodImpl(Jit.Kernel)]
    private double Sweep<T>(int seeded, Span<double> outerProduct)
        where T : struct, ILanes<T>
    {
        var (engine, block, power) = (_structure.Engine, _block, _values[Structure.PowerAt]);
        int batches = Math.Max(1, Jit.Padded(seeded) / Partials);
        for (int batch = 0; batch < batches; batch++)
        {
            engine.Seed(_values.AsSpan(0, _recursion), Seeded(batch, seeded), Duals(batch));
        }

        (double value, double last) = (0, 0);
        for (int start = 0; block.MoveTo(start) && double.IsFinite(value); start += Block.Days)
        {
            for (int batch = 0; batch < batches; batch++)
            {
                engine.Differentiate(_structure, Duals(batch), block, StatePartials(batch), ResidualPartials(batch));
                Flush(_structure, Duals(batch));
            }

            last = block.States[block.Count];
            block.Standardize<T>(power, needsEachLog: _structure.Measures.Length > 0);
            if (_terms[0] is not ReturnTerm)
            {
                block.ClearDerivatives();
            }

            int at = _firstTerm;
            foreach (var term in _terms)
            {
                term.Evaluate<T>(_values.AsSpan(at, term.Coefficients), block, block.Extra.From(at - _recursion));
                value += Sums.Of<T>(block.LogDensities, block.Count);
                at += term.Coefficients;
            }

            block.ChainBack<T>(power, _firstTerm > _recursion ? block.Extra[0] : default);
            Accumulate<T>(seeded, batches);
            if (!outerProduct.IsEmpty)
            {
                AddOuterProduct<T>(seeded, outerProduct);
            }
        }

        // No return keeps tomorrow's variance away from zero, where the next shock would be divided by it, so a floor does.
        return engine.State == StateKind.LogVariance || last > FitChecks.VarianceFloor(_dynamics) ? value : double.NaN;
    }

    [MethodImpl(Jit.Kernel)]
    private void Accumulate<T>(int seeded, int batches)
        where T : struct, ILanes<T>
    {
        int days = _block.Count;
        Span<double> sums = stackalloc double[Partials];
        for (int batch = 0; batch < batches; batch++)
        {
            sums.Clear();
            Sums.AddWeighted<T>(StatePartials(batch), _block.ByLogVariance[..days], sums);
            if (!_structure.HasFlatMean)
            {
                Sums.AddWeighted<T>(ResidualPartials(batch), _block.ByShock[..days], sums);
            }

            if (HasQuotes)
            {
                Sums.AddWeighted<T>(StatePartials(batch)[Partials..], _block.ByNextState[..days], sums);
            }

            var positions = Seeded(batch, seeded);
            for (int i = 0; i < positions.Length; i++)
            {
                _byCoefficient[positions[i]] += sums[i];
            }
        }

        _byCoefficient[Structure.MeanAt] -= _structure.HasFlatMean ? Sums.Of<T>(_block.ByShock, days) : 0;
        for (int i = _recursion; i < _coefficients.Length; i++)
        {
            _byCoefficient[i] += _coefficients[i].IsConstant ? 0 : Sums.Of<T>(_block.Extra[i - _recursion], days);
        }
    }

    /// <summary>Builds a row of daily scores for each coordinate, and adds their products.</summary>
    [MethodImpl(Jit.Kernel)]
    private void AddOuterProduct<T>(int seeded, Span<double> outerProduct)
        where T : struct, ILanes<T>
    {
        int days = _block.Count, free = _equations.Space.Free.Count;
        var scores = _block.Extra.From(_coefficients.Length - _recursion);
        for (int j = 0; j < free; j++)
        {
            scores[j].Clear();
        }

        for (int i = 0; i < seeded; i++)
        {
            int batch = i / Partials, partial = i % Partials;
            AddScores<T>(_seeded[i], StatePartials(batch)[partial..], _block.ByLogVariance, scores);
            if (!_structure.HasFlatMean)
            {
                AddScores<T>(_seeded[i], ResidualPartials(batch)[partial..], _block.ByShock, scores);
            }

            if (HasQuotes)
            {
                AddScores<T>(_seeded[i], StatePartials(batch)[(Partials + partial)..], _block.ByNextState, scores);
            }
        }

        Spread<T>(Structure.MeanAt, _structure.HasFlatMean ? -1 : 0, _block.ByShock, scores);
        for (int i = _recursion; i < _coefficients.Length; i++)
        {
            Spread<T>(i, 1, _block.Extra[i - _recursion], scores);
        }

        for (int i = 0; i < free; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                outerProduct[j * free + i] = outerProduct[i * free + j] += Sums.Dot<T>(scores[i], scores[j], days);
            }
        }
    }

    /// <summary>Adds to the scores what reaches them through one partial of each day's state or residual.</summary>
    [MethodImpl(Jit.Kernel)]
    private void AddScores<T>(int coefficient, ReadOnlySpan<double> partials, ReadOnlySpan<double> weights, Rows scores)
        where T : struct, ILanes<T>
    {
        var row = _block.Spare[0];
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
        for (int j = 0, at = coefficient; at < _jacobian.Length; j++, at += _coefficients.Length)
        {
            double slope = multiple * _jacobian[at];
            var row = slope == 0 ? default : scores[j];
            for (int i = 0; i < row.Length; i += T.Count)
            {
                T.ScaleAdd(T.Load(derivatives, i), slope, T.Load(row, i)).Store(row, i);
            }
        }
    }

    private ReadOnlySpan<int> Seeded(int batch, int seeded) => _seeded.AsSpan(batch * Partials, Math.Min(Partials, seeded - batch * Partials));

    private Span<double> StatePartials(int batch) => _batches.Slice(batch * _batchLength, PartialsLength);

    private Span<double> ResidualPartials(int batch) => _batches.Slice(batch * _batchLength + PartialsLength, PartialsLength);

    private Span<double> Duals(int batch) => _batches.Slice(batch * _batchLength + 2 * PartialsLength, _recursion * DualSize);
}
