using MathNet.Numerics.Distributions;
using VolatilityModels.Benchmarks;
using VolatilityModels.Models;

namespace VolatilityModels.Tests.Models;

/// <summary>A seeded slice of the tournament. Its few misses may not be more than its stated rates make plausible.</summary>
public class ReliabilityTests
{
    [DataTheory]
    [InlineData(250, 4000, 0.01)]
    [InlineData(750, 5000, 0.001)]
    [InlineData(2000, 6000, 0.001)]
    public void DefaultFitsReachTheBestMaximumOnRealWindows(int days, int step, double rate) =>
        Judge(TournamentRun.RealEntries(days, step, seed: 1), rate);

    [Fact]
    public void HostileSeriesGiveNoNaNNoExceptionAndNoFalseClaim() =>
        Judge(TournamentRun.HostileEntries(250, seed: 1).Where((_, i) => i % 3 == 0), 0.01);

    [Fact]
    public void RobustIntervalsCoverTheTruthUnderTheWrongLaw() =>
        Coverage
            .UnderTheWrongLaw(days: 5000, markets: 600)
            .Values.Should()
            .OnlyContain(share => Math.Abs(share - 0.95) < 4 * Math.Sqrt(0.95 * 0.05 / 600));

    [Fact]
    public void AWarmRefitWithoutErrorsHasTheEstimatesOfAFullFit()
    {
        var data = KnownModels.Data("garch");
        var quick = new Garch().Fit(data[1..2001], new() { WarmStart = new Garch().Fit(data[..2000]), StandardErrors = false });

        quick
            .Parameters.Select(row => row.Estimate)
            .ShouldBeRelativelyClose(new Garch().Fit(data[1..2001]).Parameters.Select(row => row.Estimate), 1e-6);
        quick.Parameters.Should().OnlyContain(row => double.IsNaN(row.StandardError));
    }

    private static void Judge(IEnumerable<TournamentRun.Entry> entries, double rate)
    {
        Bout[] bouts = [.. TournamentRun.Judge(entries, seed: 1).Select(result => result.Bout)];
        int judged = bouts.Count(bout => !bout.IsApart), misses = bouts.Count(bout => bout.IsMiss);

        judged.Should().BeGreaterThan(bouts.Length * 3 / 4).And.BeGreaterThan(40);
        bouts.Should().NotContain(bout => bout.IsFalseClaim);
        (1 - Binomial.CDF(rate, judged, misses - 1)).Should().BeGreaterThan(0.005, $"{misses} of {judged} fits missed");
    }
}
