using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>A model run over its sample at one point: the end of a climb, or given values.</summary>
internal sealed class Candidate
{
    private Candidate(Maximum? maximum, Dynamics dynamics, FilteredDays days, FilterSurvey survey) =>
        (Maximum, Dynamics, Days, IsInvertible, Evidence) = (maximum, dynamics, days, survey.IsInvertible, survey.Evidence);

    public Maximum? Maximum { get; }

    public Dynamics Dynamics { get; }

    public FilteredDays Days { get; }

    /// <inheritdoc cref="FilterSurvey.IsInvertible"/>
    public bool IsInvertible { get; }

    /// <summary>Whether this is a confirmed maximum, at which the filter forgets its start.</summary>
    public bool IsRegular => IsInvertible && Maximum is { Converged: true };

    /// <summary>Whether another climb went higher without reaching a regular maximum.</summary>
    public bool IsOutranked { get; set; }

    /// <inheritdoc cref="FilterSurvey.Evidence"/>
    public double Evidence { get; }

    /// <summary>The model whose parameters are all given.</summary>
    /// <exception cref="VolatilityDataException">Some day has no positive, finite variance.</exception>
    public static Candidate Given(Equations equations)
    {
        var dynamics = Compile(equations, []);
        var survey = new FilterSurvey(dynamics);
        return new(null, dynamics, FilteredDays.Run(dynamics, equations.Sample!, [], survey), survey);
    }

    /// <summary>The model at the end of a climb, or null if that lies so far out that its variances overflow.</summary>
    public static async Resumable<Candidate?> At(Equations equations, Maximum maximum, Lockstep lockstep)
    {
        var dynamics = Compile(equations, maximum.Point);
        using var track = dynamics.TrackOn(equations.Sample!, []);
        await lockstep.Run(track);
        var survey = new FilterSurvey(dynamics);
        return FilteredDays.Deferred(dynamics, track, survey) is { } days ? new(maximum, dynamics, days, survey) : null;
    }

    private static Dynamics Compile(Equations equations, double[] point)
    {
        var dynamics = new Dynamics(equations.Structure);
        equations.Space.Place(point, null);
        equations.Compile(dynamics);
        equations.Start(dynamics);
        return dynamics;
    }
}
