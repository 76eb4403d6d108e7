using System.Runtime.CompilerServices;
using VolatilityModels.Distributions;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>A model's log-likelihood with its exact gradient and daily scores. An evaluation allocates nothing; one thread may use it.</summary>
/// <remarks>
/// A tape takes the coordinates to coefficients, and the recursion runs. For each block of days the terms then run across the days, and
/// the chain rule joins the two into derivatives by the coefficients, which the tape takes back to the coordinates.
/// </remarks>
internal sealed class Likelihood : ILikelihood, IDisposable
{
    private readonly Equations _equations;
    private readonly Structure _structure;
    private readonly Dynamics _dynamics;
    private readonly Term[] _terms;
    private readonly Block _block;
    private readonly Adjoint _adjoint;

    // Every coefficient after the recursion's has a row of daily derivatives in the block.
    private readonly double[] _byCoefficient;
    private readonly int _recursion;
    private readonly int _firstTerm;

    // The first few are prepared: their tracks have run, or will have by the next evaluation.
    private readonly List<Trial> _trials = [];
    private int _prepared;
    private Scores? _scores;

    public Likelihood(Equations equations, Term[] terms, Lockstep? lockstep = null)
    {
        (_equations, _structure, _terms, Lockstep) = (equations, equations.Structure, terms, lockstep ?? new());
        (_dynamics, _recursion) = (new Dynamics(_structure), _structure.Coefficients);
        _firstTerm = _recursion + (_structure.Engine.State == StateKind.Power ? 1 : 0);
        HasQuotes = Array.Exists(terms, term => term.Kind == LikelihoodTerms.Index);
        _byCoefficient = new double[_firstTerm + terms.Sum(term => term.Coefficients)];
        (_block, _adjoint) = (new Block(_structure, equations.Sample!, _byCoefficient.Length - _recursion), new Adjoint(_structure));
    }

    public Lockstep Lockstep { get; }

    /// <summary>Whether the index is among the terms. It alone reads the next day's state.</summary>
    public bool HasQuotes { get; }

    // The GED and APARCH's power bend rather than break, and under any other mean the kinks move with every parameter.
    public bool KnowsKinks => _structure is { HasFlatMean: true, Engine.State: StateKind.LogVariance } && _structure.ReturnLaw != Innovation.Ged;

    public bool IsRough(int coordinate) => _equations.Space.Free[coordinate].IsRough;

    public Lockstep.Turn Prepare(params ReadOnlySpan<double[]> points)
    {
        InlineArray8<ILaneWork> tracks = default;
        int count = 0;
        for (_prepared = 0; _prepared < points.Length; _prepared++)
        {
            var trial = TrialAt(points[_prepared]);
            tracks[count] = trial.Track;
            count += trial.Exists ? 1 : 0;
        }

        return Lockstep.Run(tracks[..count]);
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> outerProduct) =>
        Evaluate(point, gradient, outerProduct, kinks: null, reach: 0);

    public List<Kink> Kinks(ReadOnlySpan<double> point, double reach, Span<double> gradient)
    {
        // The reach is in standard deviations of the returns, so about this many lie within it.
        List<Kink> kinks = new((int)(Math.Min(1.4 * reach, 1) * _block.Sample.Count));
        Evaluate(point, gradient, default, kinks, reach);
        return kinks;
    }

    /// <summary>For each coordinate, every day's derivative by it.</summary>
    public double[][] DailyScores(double[] point)
    {
        double[][] daily = Array.ConvertAll(point, _ => new double[_block.Sample.Count]);
        (_scores ??= new(_structure, _byCoefficient.Length, point.Length)).Kept = daily;
        Evaluate(point, new double[point.Length], new double[point.Length * point.Length]);
        _scores.Kept = null;
        return daily;
    }

    public void Dispose()
    {
        _scores?.Dispose();
        _trials.ForEach(trial => trial.Dispose());
    }

    private double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> outerProduct, List<Kink>? kinks, double reach)
    {
        int known = outerProduct.IsEmpty ? _prepared - 1 : -1;
        while (known >= 0 && !point.SequenceEqual(_trials[known].Point))
        {
            known--;
        }

        var trial = known >= 0 ? _trials[known] : TrialAt(point);
        if (!trial.Exists)
        {
            return double.NaN;
        }

        if (known < 0 && outerProduct.IsEmpty)
        {
            trial.Track.Run();
        }

        using var block = _block.Open(trial.Track);
        double value = !outerProduct.IsEmpty
            ? Jit.UseLanes512 ? SweepOn<Lanes512>(trial, gradient, outerProduct) : SweepOn<NativeLanes>(trial, gradient, outerProduct)
            : Jit.UseLanes512 ? SweepBack<Lanes512>(trial, gradient, kinks, reach) : SweepBack<NativeLanes>(trial, gradient, kinks, reach);

        // No return keeps tomorrow's variance away from zero, where the next shock would be divided by it, so a floor does.
        double next = trial.Track.States.Span[block.Sample.Count];
        return _structure.Engine.State == StateKind.LogVariance || next > trial.VarianceFloor ? value : double.NaN;
    }

    /// <summary>The first trial that is not prepared, moved to a point.</summary>
    private Trial TrialAt(ReadOnlySpan<double> point)
    {
        if (_trials.Count == _prepared)
        {
            _trials.Add(new(_equations, _dynamics, _terms, _byCoefficient.Length));
        }

        _trials[_prepared].MoveTo(point);
        return _trials[_prepared];
    }

    /// <summary>The value and the gradient of a trial whose track has run.</summary>
    [MethodImpl(Jit.Kernel)]
    private double SweepBack<T>(Trial trial, Span<double> gradient, List<Kink>? kinks, double reach)
        where T : struct, ILanes<T>
    {
        double value = 0;
        Array.Clear(_byCoefficient);
        for (int start = (_block.Sample.Count - 1) & -Block.Days; _block.MoveTo(start) && double.IsFinite(value); start -= Block.Days)
        {
            value += RunTerms<T>(trial.Values);
            _adjoint.Add<T>(_block, trial.Coefficients, HasQuotes, _byCoefficient);
            if (kinks is not null)
            {
                // The mean is declared first, and is free or there would be no rough coordinate.
                _adjoint.AddKinks(_block, trial.Values, _equations.Space.Free[0].Unit, reach, kinks);
            }

            for (int i = _recursion; i < _byCoefficient.Length; i++)
            {
                _byCoefficient[i] += trial.Coefficients[i].IsConstant ? 0 : Sums.Of<T>(_block.Extra[i - _recursion], _block.Count);
            }
        }

        trial.Tape.Gradient(trial.Coefficients, _byCoefficient, gradient);
        return value;
    }

    /// <summary>The same with the outer product of the daily scores, which reverse differentiation does not give.</summary>
    [MethodImpl(Jit.Kernel)]
    private double SweepOn<T>(Trial trial, Span<double> gradient, Span<double> outerProduct)
        where T : struct, ILanes<T>
    {
        double value = 0;
        gradient.Clear();
        outerProduct.Clear();
        (_scores ??= new(_structure, _byCoefficient.Length, gradient.Length)).Start(trial);
        for (int start = 0; _block.MoveTo(start) && double.IsFinite(value); start += Block.Days)
        {
            _scores.Filter(_block);
            value += RunTerms<T>(trial.Values);
            _scores.Add<T>(_block, HasQuotes, gradient, outerProduct);
        }

        return value;
    }

    /// <summary>The block's log-likelihood. Leaves its derivatives there: by each day's state and residual, and by the terms' coefficients.</summary>
    [MethodImpl(Jit.Kernel)]
    private double RunTerms<T>(ReadOnlySpan<double> values)
        where T : struct, ILanes<T>
    {
        (var block, double power, double value, int at) = (_block, values[Structure.PowerAt], 0, _firstTerm);
        block.Standardize<T>(needsEachLog: _structure.Measures.Length > 0);
        if (_terms[0] is not ReturnTerm)
        {
            block.ClearDerivatives();
        }

        foreach (var term in _terms)
        {
            term.Evaluate<T>(values.Slice(at, term.Coefficients), block, block.Extra.From(at - _recursion));
            value += Sums.Of<T>(block.LogDensities, block.Count);
            at += term.Coefficients;
        }

        block.ChainBack<T>(power, _firstTerm > _recursion ? block.Extra[0] : default);
        return value;
    }
}
