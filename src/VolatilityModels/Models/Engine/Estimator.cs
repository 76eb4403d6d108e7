using VolatilityModels.Estimation;

namespace VolatilityModels.Models;

/// <summary>Quasi-maximum likelihood for any model: one climb where the data speaks clearly, and more from other starts where it does not.</summary>
internal static class Estimator
{
    private const int DaysPerParameter = 10;

    /// <summary>Estimates the free parameters, and leaves <paramref name="equations"/> at the estimates.</summary>
    /// <param name="equations">The model on its sample.</param>
    /// <param name="terms">The terms whose sum is maximised.</param>
    /// <param name="guess">Gives every free parameter a starting value for a scenario.</param>
    /// <param name="warm">An earlier fit's estimates to start from.</param>
    /// <param name="options">Progress and cancellation.</param>
    public static Estimates Estimate(Equations equations, Term[] terms, Action<Scenario> guess, Estimates? warm, FitOptions options)
    {
        var (space, name) = (equations.Space, equations.Structure.Model.Name);
        space.RequireKnownNames(name);
        space.RequireAdmissibleValues(name);
        options.CancellationToken.ThrowIfCancellationRequested();
        Maximum? best = null;
        if (space.Free.Count > 0)
        {
            using var likelihood = new Likelihood(equations, equations.Sample!, terms);
            best = Search(equations, likelihood, guess, warm, options) ?? throw new VolatilityDataException(
                $"The likelihood of {name} does not exist at any starting value. Check the fixed parameters, and that the start ({equations.Structure.Model.Start}) "
                + "gives a positive variance: the unconditional one needs a stationary model, and the backcast needs first returns that vary.");
        }

        options.Progress?.Report(1);
        return Estimates.From(space, best);
    }

    /// <summary>The estimates of a model whose parameters are all given.</summary>
    public static Estimates Given(Equations equations)
    {
        equations.Space.RequireKnownNames(equations.Structure.Model.Name);
        equations.Space.RequireAllFixed(equations.Structure.Model.Name);
        return Estimate(equations, [], equations.Guess, null, FitOptions.Default);
    }

    /// <summary>Refuses data that cannot identify the free parameters.</summary>
    public static void RequireEnough(Equations equations, MarketData data)
    {
        if (equations.Space.Free.Count > 0)
        {
            DataChecks.RequireEstimable(data, DaysPerParameter * equations.Space.Free.Count + equations.Structure.Mean.Order, equations.Structure.Model.Name);
        }
    }

    private static Maximum? Search(Equations equations, Likelihood likelihood, Action<Scenario> guess, Estimates? warm, FitOptions options)
    {
        var (space, bounds) = (equations.Space, equations.Space.Bounds());
        Maximum? best = null;
        if (warm is not null)
        {
            guess(Scenario.All[0]);
            foreach (var parameter in space.Free)
            {
                parameter.Guess(Array.IndexOf(warm.Names, parameter.Name) is >= 0 and var position ? warm.Values[position] : parameter.Value);
            }

            Climb(warm.Curvature?.Length == bounds.Count * bounds.Count ? warm.Curvature : null);
        }

        for (int i = 0; i < Scenario.All.Count && !IsBeyondDoubt(equations, best); i++)
        {
            guess(Scenario.All[i]);
            Climb(null);
            options.Progress?.Report((i + 1.0) / (Scenario.All.Count + 1));
        }

        return best;

        void Climb(double[]? curvature)
        {
            var found = Maximizer.Maximize(likelihood, bounds, space.Point(bounds), curvature, best, options.CancellationToken);
            best = found is not null && (best is null || found.Value > best.Value + (found.Converged && !best.Converged ? -1e-6 : 1e-6)) ? found : best;
        }
    }

    private static bool IsBeyondDoubt(Equations equations, Maximum? best) => best is { Converged: true, IsSingular: false } && equations.Sample!.Count >= 900 && !equations.Space.All.Any(p => p.Name == "sigma_index");
}
