using System.Numerics.Tensors;
using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>The returns and variances of all paths, day by day.</summary>
internal sealed record KeptPaths(double[] Returns, double[] Variances, int Paths);

/// <summary>A few hundred simulated paths, one to a SIMD lane, moved on a day at a time. It holds only the present day.</summary>
internal sealed class PathBlock : IDisposable
{
    public const int MostPaths = 512;

    private readonly PathModel _model;
    private readonly RandomStream _random;
    private readonly Scratch _scratch;
    private readonly int _length;
    private readonly int _rows;
    private int _keptAt = -1;

    public PathBlock(PathModel model, int count, RandomStream random)
    {
        (_model, _random, Count, _length, Structure) = (model, random, count, Jit.Padded(count), model.Dynamics.Structure);
        _rows = 4 + Structure.Lags + Structure.Inputs + Structure.Mean.Order;
        double[] constants =
        [
            .. model.Dynamics.Coefficients(model.Pending),
            .. model.Dynamics.Measurements.SelectMany(m => new[] { m.Kappa.Value, m.Phi.Value, m.Delta1.Value, m.Delta2.Value }),
        ];
        constants[Structure.MeanAt] += model.Carry;
        _scratch = new Scratch(_rows * _length + constants.Length * Jit.Lanes);
        for (int i = 0; i < constants.Length; i++)
        {
            Broadcast.Slice(i * Jit.Lanes, Jit.Lanes).Fill(constants[i]);
        }

        for (int lag = 0; lag < Structure.Lags; lag++)
        {
            Pending[lag].Fill(model.Pending[lag]);
        }

        for (int j = 0; j < Structure.Mean.Order; j++)
        {
            EarlierReturns[j].Fill(model.LastReturns[j]);
        }
    }

    public Structure Structure { get; }

    /// <summary>The number of paths; rows are padded beyond it.</summary>
    public int Count { get; }

    /// <summary>The number of the block's first path.</summary>
    public int First { get; init; }

    /// <summary>Where every day's returns and variances go, if they are kept.</summary>
    public KeptPaths? Kept { get; init; }

    /// <summary>The days simulated so far.</summary>
    public int Days { get; private set; }

    public Span<double> Shocks => All[0];

    public Span<double> Returns => _keptAt < 0 ? All[1] : Kept!.Returns.AsSpan(_keptAt, _length);

    public Span<double> Variances => _keptAt < 0 ? All[2] : Kept!.Variances.AsSpan(_keptAt, _length);

    /// <summary>A row for an observer's running sums; zero at first.</summary>
    public Span<double> Sums => All[3];

    /// <summary>The pending states, the first of which is the next day's.</summary>
    public Rows Pending => All.From(4);

    /// <summary>The day's log realized measures and regressors.</summary>
    public Rows Inputs => Pending.From(Structure.Lags);

    /// <summary>The recursion's and the measurements' coefficients, each repeated across a register.</summary>
    public Span<double> Broadcast => _scratch.Span[(_rows * _length)..];

    public (double Scale, double Shift, double Tilt) ShockChange => _model.ShockChange;

    private Rows All => new(_scratch.Span, _length, _length);

    // A ring: the row of day d is overwritten on day d + order.
    private Rows EarlierReturns => Inputs.From(Structure.Inputs);

    /// <summary>Draws the next day's shocks and moves on.</summary>
    public void Advance()
    {
        int measures = Structure.Measures.Length;
        if (_model.Residuals is { } past)
        {
            Resample(past);
        }
        else
        {
            Draw(_model.ReturnLaw, Shocks);
            for (int k = 0; k < measures; k++)
            {
                Draw(_model.MeasureLaws[k], Inputs[k]);
                TensorPrimitives.Subtract(Inputs[k], _model.ErrorShifts?[k] ?? 0, Inputs[k]);
            }
        }

        // From whitened errors to correlated ones, in place and so from the last.
        for (int k = measures - 1; k >= 0; k--)
        {
            TensorPrimitives.Multiply(Inputs[k], _model.Dynamics.ErrorRoot[k, k].Value, Inputs[k]);
            for (int j = 0; j < k; j++)
            {
                TensorPrimitives.MultiplyAdd(Inputs[j], _model.Dynamics.ErrorRoot[k, j].Value, Inputs[k], Inputs[k]);
            }
        }

        Step();
    }

    /// <summary>Moves on with the shocks and measurement errors that the rows hold.</summary>
    public void Step()
    {
        for (int k = 0; k < _model.Regressors.Length; k++)
        {
            // The last day's value would act only beyond the horizon, so it need not be given.
            Inputs[Structure.Measures.Length + k].Fill(Days < _model.Regressors[k].Length ? _model.Regressors[k][Days] : 0);
        }

        // Written in place, the waits for memory overlap the arithmetic. Padding would overwrite other paths, so a block with any is copied.
        int at = Kept is null ? -1 : Days * Kept.Paths + First;
        _keptAt = Count == _length ? at : -1;
        Structure.Engine.Simulate(this);
        if (_model.IsRiskNeutral && _model.ReturnLaw.Family == Innovation.GramCharlier)
        {
            CorrectDrift();
        }

        int order = Structure.Mean.Order;
        for (int j = 0; j < order; j++)
        {
            TensorPrimitives.MultiplyAdd(
                EarlierReturns[(Days + order - 1 - j) % order],
                _model.Dynamics.Recursion[Structure.AutoregressionAt + j].Value,
                Returns,
                Returns);
        }

        if (order > 0)
        {
            Returns.CopyTo(EarlierReturns[Days % order]);
        }

        if (at != _keptAt)
        {
            Returns[..Count].CopyTo(Kept!.Returns.AsSpan(at));
            Variances[..Count].CopyTo(Kept.Variances.AsSpan(at));
        }

        Days++;
    }

    public void Dispose() => _scratch.Dispose();

    private void Draw(InnovationLaw law, Span<double> values) => law.Family.Draw(law, _random, values);

    /// <summary>Under a Gram-Charlier law E exp(sz) is exp(s²/2) times 1 + ςs³/6 + ks⁴/24, which the −h/2 does not offset.</summary>
    private void CorrectDrift()
    {
        Span<double> returns = Returns, variances = Variances;
        (double unit, double third, double fourth) = (Structure.Unit.Scale(), _model.ReturnLaw.Coefficients[0], _model.ReturnLaw.Coefficients[1]);
        for (int i = 0; i < returns.Length; i++)
        {
            double s = Math.Sqrt(variances[i]) / unit;
            returns[i] -= unit * Math.Log(1 + s * s * s * (third + fourth * s));
        }
    }

    /// <summary>Each path takes all its shocks from one past day, which keeps their dependence.</summary>
    private void Resample(FilteredDays past)
    {
        Span<double> shocks = Shocks;
        var pool = past.Shocks.Span;
        _random.FillUniform(shocks);
        for (int i = 0; i < shocks.Length; i++)
        {
            int day = (int)(shocks[i] * pool.Length);
            shocks[i] = pool[day];
            for (int k = 0; k < past.Errors.Length; k++)
            {
                Inputs[k][i] = past.Errors[k][day];
            }
        }
    }
}
