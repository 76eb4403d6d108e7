using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>A likelihood's coefficients at one point, on a tape that leads back to the coordinates, and the track that they give.</summary>
internal sealed class Trial(Equations equations, Dynamics dynamics, Term[] terms, int coefficients) : IDisposable
{
    public double[] Point { get; } = new double[equations.Space.Free.Count];

    public Tape Tape { get; } = new();

    /// <summary>The recursion's coefficients, the state's power if it has one, and each term's.</summary>
    public Variable[] Coefficients { get; } = new Variable[coefficients];

    public double[] Values { get; } = new double[coefficients];

    public Track Track { get; } = new(equations.Structure, equations.Sample!, new double[equations.Structure.Coefficients]);

    /// <summary>Whether every coefficient is finite.</summary>
    public bool Exists { get; private set; }

    /// <inheritdoc cref="FitChecks.VarianceFloor"/>
    public double VarianceFloor { get; private set; }

    /// <summary>Computes the coefficients at a point. The track has yet to run.</summary>
    public void MoveTo(ReadOnlySpan<double> point)
    {
        point.CopyTo(Point);
        equations.Space.Place(point, Tape);
        equations.Compile(dynamics);
        equations.Start(dynamics);
        int at = Coefficients.Length;
        for (int i = terms.Length - 1; i >= 0; i--)
        {
            terms[i].Compile(dynamics, Coefficients.AsSpan(at -= terms[i].Coefficients, terms[i].Coefficients));
        }

        Coefficients[at - 1] = dynamics.Recursion[Structure.PowerAt];
        dynamics.Recursion.CopyTo(Coefficients, 0);
        (Exists, VarianceFloor) = (true, FitChecks.VarianceFloor(dynamics));
        for (int i = 0; i < Values.Length; i++)
        {
            Exists &= double.IsFinite(Values[i] = Coefficients[i].Value);
        }

        Values.AsSpan(0, dynamics.Recursion.Length).CopyTo(Track.Coefficients);
    }

    public void Dispose() => Track.Dispose();
}
