using MathNet.Numerics.Statistics;
using VolatilityModels.Evaluation;
using VolatilityModels.Numerics;
using static VolatilityModels.Tests.Support.Experiments;

namespace VolatilityModels.Tests.Evaluation;

public class LossTableTests
{
    private static readonly BlockBootstrap Quick = new() { Draws = 300, MaxThreads = 1 };

    public static TheoryData<ConfidenceSetStatistic> Statistics => [ConfidenceSetStatistic.Range, ConfidenceSetStatistic.Max];

    [DataTheory]
    [InlineData("mcs_R", ConfidenceSetStatistic.Range)]
    [InlineData("mcs_max", ConfidenceSetStatistic.Max)]
    public void TheConfidenceSetReproducesArch(string entry, ConfidenceSetStatistic statistic)
    {
        var reference = SharedData.Reference("arch.json").GetProperty(entry);
        var set = ReferenceLosses().ModelConfidenceSet(0.10, statistic, new() { BlockLength = 10, Draws = 50_000 });
        foreach (var row in set.Rows)
        {
            row.PValue.Should().BeApproximately(reference.GetProperty("p_values").GetProperty(row.Model).GetDouble(), 0.015, row.Model);
            row.MeanLoss.ShouldBeRelativelyClose(reference.GetProperty("mean_losses").GetProperty(row.Model).GetDouble(), 1e-12);
        }

        set.Included.Should().BeEquivalentTo(reference.GetProperty("included_at_10_percent").EnumerateArray().Select(name => name.GetString()));
    }

    [DataFact]
    public void TheAutomaticBlockLengthReproducesArch()
    {
        var reference = SharedData.Reference("arch.json").GetProperty("optimal_block_length");
        var losses = ReferenceLosses()["m1"];
        BlockBootstrap.OptimalBlockLength(losses).ShouldBeRelativelyClose(reference.GetProperty("stationary").GetDouble(), 1e-10);
        BlockBootstrap.OptimalBlockLength(losses, BlockScheme.Circular)
            .ShouldBeRelativelyClose(reference.GetProperty("circular").GetDouble(), 1e-10);
    }

    [Fact]
    public void TheAutomaticBlockLengthIsNearTheOptimumOfAnAutoregression()
    {
        // For an AR(1) it is (2ρ/(1 − ρ²))^(2/3) n^(1/3).
        Enumerable.Range(0, 40).Average(seed => BlockBootstrap.OptimalBlockLength(new RandomStream(seed).Autoregression(8000, 0.5)))
            .ShouldBeRelativelyClose(Math.Cbrt(16.0 / 9 * 8000), 0.1);
        new LossTable([("a", new RandomStream(1).Normals(500)), ("b", new double[500])], horizon: 22)
            .ModelConfidenceSet(bootstrap: Quick).BlockLength.Should().Be(22);
    }

    [Theory]
    [Trait("Category", "Engine")]
    [InlineData(BlockScheme.Stationary, 1)]
    [InlineData(BlockScheme.Stationary, 8)]
    [InlineData(BlockScheme.Circular, 8)]
    public void ResampledMeansHaveTheVarianceThatTheoryGives(BlockScheme scheme, int length)
    {
        // Two days k apart are in one block with a known probability, and are otherwise independent.
        const int Days = 120;
        Series[] columns = [.. Enumerable.Range(0, 11).Select(seed => new Series(new RandomStream(seed).Autoregression(Days, 0.6)))];
        var sample = new BootstrapMeans(columns, new() { Scheme = scheme, BlockLength = length, Draws = 40_000 }, 1, "test");
        for (int column = 0; column < columns.Length; column++)
        {
            double[] x = [.. columns[column].Select(value => value - sample.Means[column])];
            double variance = Enumerable.Range(0, Days)
                .Sum(lag => (lag == 0 ? 1 : 2) * Together(lag) * Enumerable.Range(0, Days).Average(day => x[day] * x[(day + lag) % Days]));
            sample.Deviations[column].ShouldAverage(0);
            sample.Deviations[column].Variance().ShouldBeRelativelyClose(variance / Days, 0.03);
        }

        double Together(double lag) =>
            scheme == BlockScheme.Circular ? Math.Max(0, 1 - lag / length) : (1 - lag / Days) * Math.Pow(1 - 1.0 / length, lag);
    }

    [Fact]
    public void TheRangeSetEqualsTestingStepByStep()
    {
        var table = Table(new(5), [0, 0.05, 0.1, 0.2, 0.1, 0.3]);
        var sample = new BootstrapMeans([.. table.Models.Select(model => table[model])], Quick, 1, "test");
        List<int> left = [.. Enumerable.Range(0, 6)];
        double pValue = 0;
        foreach (var row in table.ModelConfidenceSet(bootstrap: Quick).Rows.SkipLast(1))
        {
            var pairs = (from i in left
                         from j in left
                         where i != j
                         let draws = sample.Deviations[i].Zip(sample.Deviations[j], (a, b) => a - b).ToArray()
                         select (Worse: i, Gap: sample.Means[i] - sample.Means[j], Draws: draws, Error: draws.RootMeanSquare())).ToList();
            var worst = pairs.MaxBy(pair => pair.Gap / pair.Error);
            int above = Enumerable.Range(0, Quick.Draws)
                .Count(draw => pairs.Max(pair => pair.Draws[draw] / pair.Error) > worst.Gap / worst.Error);
            pValue = Math.Max(pValue, above / (double)Quick.Draws);
            (row.Model, row.PValue).Should().Be((table.Models[worst.Worse], pValue));
            left.Remove(worst.Worse);
        }
    }

    [Theory]
    [InlineData(ConfidenceSetStatistic.Range, BlockScheme.Stationary)]
    [InlineData(ConfidenceSetStatistic.Max, BlockScheme.Circular)]
    public void TheSetKeepsEqualModelsAndDropsAWorseOne(ConfidenceSetStatistic statistic, BlockScheme scheme)
    {
        RejectionRate(500, random => Set(random, 0).Rows[0].PValue, level: 0.10).Should().BeInRange(0.06, 0.16);
        RejectionRate(50, random => Set(random, 0.3)["m3"].PValue, level: 0.10).Should().BeGreaterThan(0.9);

        ConfidenceSet Set(RandomStream random, double gap) =>
            Table(random, [0, 0, 0, gap]).ModelConfidenceSet(0.10, statistic, Quick with { Scheme = scheme, Seed = random.Next() });
    }

    [Fact]
    public void SuperiorPredictiveAbilityHasSizeAndPower()
    {
        RejectionRate(600, random => Test(random, [0, 0, 0, 0]).PValue).Should().BeInRange(0.025, 0.095);
        RejectionRate(50, random => Test(random, [0, 0, -0.3, 0]).PValue).Should().BeGreaterThan(0.9);

        static SuperiorAbilityResult Test(RandomStream random, double[] means) =>
            Table(random, means).SuperiorPredictiveAbility("m0", Quick with { Seed = random.Next() });
    }

    [Fact]
    public void HopelessRivalsBluntOnlyTheRealityCheck()
    {
        var bootstrap = new BlockBootstrap { BlockLength = 5 };
        var alone = Table(new(1), [0, -0.1]).SuperiorPredictiveAbility("m0", bootstrap);
        var crowded = Table(new(1), [0, -0.1, .. Enumerable.Repeat(2.0, 10)]).SuperiorPredictiveAbility("m0", bootstrap);
        (crowded.PValue, crowded.LowerPValue, crowded.StrongestRival).Should().Be((alone.PValue, alone.PValue, "m1"));
        crowded.UpperPValue.Should().BeGreaterThan(2 * alone.PValue);
        crowded.ToString().Should().Contain("strongest rival");
    }

    [Theory]
    [MemberData(nameof(Statistics))]
    public void NeitherThreadsNorTheSizeOfTheLossesChangeTheSet(ConfidenceSetStatistic statistic)
    {
        double[] expected = PValues(1, 1, seed: 0);
        PValues(1, 8, seed: 0).Should().Equal(expected);
        PValues(1e-10, 1, seed: 0).Should().Equal(expected);
        PValues(1e200, 1, seed: 0).Should().Equal(expected);
        PValues(1, 1, seed: 1).Should().NotEqual(expected);

        double[] PValues(double factor, int threads, int seed) => [.. Table(new(1), [0, 0.05, 0.1], factor)
            .ModelConfidenceSet(0.1, statistic, new() { Draws = 2100, MaxThreads = threads, Seed = seed }).Rows.Select(row => row.PValue)];
    }

    [Theory]
    [MemberData(nameof(Statistics))]
    public void TwinsShareOneVerdictAndAConstantGapIsCertain(ConfidenceSetStatistic statistic)
    {
        double[] losses = new RandomStream(1).Normals(200);
        var table = new LossTable([("a", losses), ("shifted", [.. losses.Select(loss => loss + 0.01)]), ("twin", losses)]);
        var set = table.ModelConfidenceSet(0.1, statistic, Quick);
        set.Rows.Select(row => (row.Model, row.PValue)).Should().Equal(("shifted", 0), ("twin", 1), ("a", 1));
        set.ToString().Should().Contain("no difference between the losses of a and twin");
        table.SuperiorPredictiveAbility("a", Quick).PValue.Should().Be(1);
        new LossTable([("a", new double[20]), ("b", new double[20])]).ModelConfidenceSet(0.1, statistic, Quick).Included.Should().Equal("a", "b");
    }

    [Fact]
    public void ThePairwiseTableHoldsBothTestsOfEachPair()
    {
        var table = Table(new(1), [0, 0.5, 0]);
        var pairs = table.Pairwise();
        pairs["m1", "m0"].Unconditional.Statistic
            .Should().Be(ComparisonTests.DieboldMariano(table["m1"], table["m0"]).Statistic).And.BePositive();
        pairs["m0", "m1"].Conditional.Statistic.Should().Be(ComparisonTests.GiacominiWhite(table["m0"], table["m1"]).Statistic);
        pairs.ToString().Should().MatchRegex(@"\(2\) m1 +\d+\.\d\d\*\* +0\.\d\d\*\*");
    }

    [Fact]
    public void BadTablesAreRefusedByName()
    {
        FluentActions.Invoking(() => new LossTable([("a", [1]), ("b", [2])]).ModelConfidenceSet())
            .Should().Throw<VolatilityDataException>().WithMessage("*at least 10 rows*");
        FluentActions.Invoking(() => new LossTable([("a", [1, 2]), ("b", [2, double.NaN])]))
            .Should().Throw<VolatilityDataException>().WithMessage("*'b'*row 2*");
        FluentActions.Invoking(() => new LossTable([("a", [1]), ("a", [2])])).Should().Throw<ArgumentException>().WithMessage("*called 'a'*");
        Table(new(1), [0, 0]).Invoking(table => table["x"]).Should().Throw<KeyNotFoundException>().WithMessage("*m0, m1*");
        Table(new(1), [0, 0]).Invoking(table => table.ModelConfidenceSet(bootstrap: new() { CancellationToken = new(true) }))
            .Should().Throw<OperationCanceledException>();
        new LossTable([("<b>", [1])]).ToHtml().Should().Contain("&lt;b&gt;");
    }

    private static LossTable ReferenceLosses() =>
        new(Enumerable.Range(1, 9).Select(model => ($"m{model}", SharedData.Column("../reference/mcs_losses.csv", $"m{model}"))));

    /// <summary>Dependent losses with a large common factor.</summary>
    private static LossTable Table(RandomStream random, double[] means, double factor = 1)
    {
        double[] common = random.Autoregression(1000, 0.9);
        return new(means.Select((mean, model) =>
            ($"m{model}", random.Autoregression(1000, 0.3, mean).Zip(common, (own, shared) => factor * (own + 3 * shared)).ToArray())));
    }
}
