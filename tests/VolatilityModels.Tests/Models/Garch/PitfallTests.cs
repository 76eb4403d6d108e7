using VolatilityModels.Distributions;
using VolatilityModels.Models;
using static VolatilityModels.Tests.Support.KnownModels;

namespace VolatilityModels.Tests.Models;

/// <summary>The places where users of other libraries have been hurt.</summary>
public class PitfallTests
{
    private static readonly MarketData Days = Data("garch")[..1000];

    [Fact]
    public void TheFirstForecastIsForTheDayAfterTheLast()
    {
        var day = MarketData.FromReturns([2], ReturnUnit.Percent, [new(2024, 5, 31)]);
        var forecast = new Garch { Start = VarianceStart.Fixed(1) }.Filter(day, Parse("mean=0 omega=0.1 alpha=0.1 beta=0.8")).Forecast(2);

        forecast.Variances.ShouldBeRelativelyClose([1.3, 1.27], 1e-14);
        forecast.CumulativeVariances.ShouldBeRelativelyClose([1.3, 2.57], 1e-14);
        forecast.AnnualizedVolatilities().ShouldBeRelativelyClose([Math.Sqrt(252 * 1.3), Math.Sqrt(126 * 2.57)], 1e-14);
        forecast.Origin.Should().Be(new DateOnly(2024, 5, 31));
    }

    [Fact]
    public void ManyStepsDecayTowardsTheLongRunLevel()
    {
        var day = MarketData.FromReturns([0], ReturnUnit.Percent);
        var start = VarianceStart.Fixed(1.9 / 0.8);
        foreach (var fit in new[]
        {
            new Garch { Start = start }.Filter(day, Parse("mean=0 omega=0.1 alpha=0.1 beta=0.8")),
            new Gjr { Start = start }.Filter(day, Parse("mean=0 omega=0.1 alpha=0.05 gamma=0.1 beta=0.8")),
            new Aparch { Start = start }.Filter(day, Parse("mean=0 omega=0.1 alpha=0.08 gamma=0.5 beta=0.8 power=2")),
        })
        {
            fit.Forecast(3).Variances.ShouldBeRelativelyClose([2, 1.9, 1.81], 1e-13);
            new[] { fit.LongRunVariance, fit.Persistence, fit.HalfLife }.ShouldBeRelativelyClose([1, 0.9, Math.Log(0.5) / Math.Log(0.9)], 1e-12);
        }
    }

    [Fact]
    public void ALogModelForecastsTheMeanOfTheVariance() =>
        new Egarch { Start = VarianceStart.Fixed(1) }
            .Filter(MarketData.FromReturns([0], ReturnUnit.Percent), Parse("mean=0 omega=0 beta=0.9 tau1=-0.5 tau2=0"))
            .Forecast(2)
            .Variances.ShouldBeRelativelyClose([1, 1.133148], 1e-6);

    [Fact]
    public void AparchsSimulatedForecastIsNearTheExactOne()
    {
        // With a power of 1 the second day's volatility is c + α·v·(|z| − γz), whose mean square has a closed form.
        var fit = new Aparch().Filter(Days, Parse("mean=0 omega=0.03 alpha=0.1 gamma=0.5 beta=0.88 power=1"));
        var variances = fit.Forecast(2).Variances;
        double v = Math.Sqrt(variances[0]), c = 0.03 + 0.88 * v;

        variances[1].ShouldBeRelativelyClose(c * c + 2 * c * 0.1 * v * Math.Sqrt(2 / Math.PI) + 0.01 * v * v * 1.25, 3e-4);
    }

    [Fact]
    public void AnAverageOverFewResidualsIsWarnedOf() =>
        Model("egarch-skewed").Filter(Days[..20], Truth("egarch-skewed")).Forecast(2).Warnings
            .Should().ContainSingle().Which.Message.Should().Contain("20 are too few");

    [Fact]
    public void AForecastThatExplodesIsWarnedOf()
    {
        var fit = new Egarch().Filter(Days, Parse("mean=0 omega=0 beta=0.9 tau1=-0.1 tau2=0.1"));
        var wild = new Garch().Filter(Days, Parse("mean=0 omega=0.03 alpha=0.5 beta=0.7"));

        fit.Forecast(250).Warnings.Should().BeEmpty();
        wild.Forecast(60).Warnings.Should().Contain(warning => warning.Kind == WarningKind.Extrapolation);
    }

    [Fact]
    public void DataThatCannotBeFittedIsRefusedWithTheCause()
    {
        Refused(new Garch { ArchOrder = 2, GarchOrder = 2 }, Days[..10], "GARCH(2,2) needs at least 60 days, and the data has 10.");
        foreach (var model in Names.Select(Model))
        {
            foreach (double value in new[] { 0, 0.3 })
            {
                double[] ones = [.. Enumerable.Repeat(1.0, 500)];
                var flat = MarketData
                    .FromReturns([.. ones.Select(_ => value)], ReturnUnit.Percent)
                    .WithRealizedVariance(ones)
                    .WithRealizedVariance(ones, "rk");
                Refused(model, flat, "The returns have no variance*");
            }
        }

        Refused(new RealizedGarch(), Days, "*needs a realized measure*WithRealizedVariance*");
        Refused(
            new RealizedEgarch(),
            Days.WithRealizedVariance([.. Enumerable.Range(0, 1000).Select(day => day == 16 ? 0.0 : 1)]),
            "*'rv' is 0 in row 17*Remove such days*");
        Refused(new Garch { Regressors = ["news"] }, Days, "*needs the regressor 'news'*");
        Refused(new Garch { Start = VarianceStart.Unconditional }.Fix("alpha", 0.3).Fix("beta", 0.8), Days, "*needs a stationary model*");
    }

    [Fact]
    public void BadParametersAreRefusedByName()
    {
        Refused(new Garch().Fix("gamma", 0), Days, "GARCH has no parameter 'gamma'. Its parameters are: mean, omega, alpha, beta.");
        Refused(new Garch().Fix("alpha", -0.1), Days, "*alpha = -0.1; it must be at least 0*");
        Refused(new Garch { Innovations = Innovation.StudentT }.Fix("nu", 1.5), Days, "*nu = 1.5; it must be at least 2*");
        new Garch()
            .Invoking(model => model.Filter(Days, Parse("mean=0 omega=0.1")))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*needs values for: alpha, beta.");
        new HestonNandi().Invoking(model => model.Filter(Days, Parse("mean=0 omega=-0.5 beta=0.5 alpha=0.01 delta=0")))
            .Should().Throw<VolatilityDataException>().WithMessage("*no positive, finite variance*row*");
    }

    [Fact]
    public void AFixedValueIsInTheDatasUnitAndCostsNoParameter()
    {
        var data = Data("egarch")[..2000].Rescaled(0.01, ReturnUnit.Decimal);
        var free = new Egarch { Mean = MeanEquation.Zero }.Fit(data);
        var restricted = new Egarch { Mean = MeanEquation.Zero }.Fix("omega", free.Parameters["omega"].Estimate).Fit(data);

        restricted.Parameters["beta"].Estimate.ShouldBeRelativelyClose(free.Parameters["beta"].Estimate, 1e-7);
        restricted.Parameters["omega"].Should().Be(free.Parameters["omega"] with { StandardError = double.NaN, IsFixed = true });
        (free.Aic - restricted.Aic).Should().BeApproximately(2, 1e-6);
        (free.Bic - restricted.Bic).Should().BeApproximately(Math.Log(2000), 1e-6);
    }

    [Fact]
    public void AFixedGammaKeepsTheResponseToFallsPositive() =>
        new Gjr().Fix("gamma", -0.3).Fit(Days).Parameters["alpha"].Estimate.Should().BeGreaterThanOrEqualTo(0.3);

    [Fact]
    public void AnOverParameterizedFitPrintsWithoutErrors()
    {
        double[] x = [.. Enumerable.Range(0, 1000).Select(day => day % 7.0)];
        var fit = new Egarch().Fit(Days.WithRegressor(x, "x").WithRegressor(x, "<twin>"));

        fit.Warnings.Should().Contain(warning => warning.Kind == WarningKind.SingularHessian);
        fit.Parameters.Should().OnlyContain(row => double.IsNaN(row.StandardError));
        fit.ToString().Should().Contain("n/a").And.Contain("Warning: The Hessian is singular");
        fit.ToHtml().Should().Contain("theta[&lt;twin&gt;]");
    }

    [Fact]
    public void DoubtsAreTypedWarnings()
    {
        var falls = new Gjr().Filter(Seed, Parse("mean=0 omega=0.03 alpha=0 gamma=0.2 beta=0.88")).Simulate(3000, 1, new(Seed: 1)).ToMarketData();
        var riskMetrics = new Garch().Filter(Days, Parse("mean=0 omega=0 alpha=0.06 beta=0.94"));

        new Gjr()
            .Fix("gamma", 0.4)
            .Fit(falls)
            .Warnings.Should()
            .Contain(warning => warning.Kind == WarningKind.ParameterOnBound && warning.Subject == "alpha");
        Kinds(riskMetrics).Should().Equal(WarningKind.NonStationary);
        new[] { riskMetrics.LongRunVariance, riskMetrics.HalfLife }.Should().AllBeEquivalentTo(double.PositiveInfinity);
        Kinds(new Garch { Innovations = Innovation.StudentT }.Fix("nu", 2.5).Fit(Days)).Should().Contain(WarningKind.HeavyTails);
        Kinds(new Aparch().Fix("power", 0.8).Fit(Days)).Should().Contain(WarningKind.NonSmoothLikelihood);
        Kinds(new Egarch().Filter(Days[..20], Parse("mean=0 omega=0 beta=0.99 tau1=0 tau2=-0.1"))).Should().Contain(WarningKind.NonInvertible);
        Kinds(new Garch().Fit(Days.Rescaled(1, ReturnUnit.Decimal))).Should().Contain(WarningKind.SuspectUnit);
        Model("egarch-skewed")
            .Filter(Days, Truth("egarch-skewed"))
            .Simulate(2, 10, new(Seed: 1))
            .Warnings.Should()
            .ContainSingle(warning => warning.Kind == WarningKind.InfiniteVariance);

        static IEnumerable<WarningKind> Kinds(GarchTypeFit fit) => fit.Warnings.Select(warning => warning.Kind);
    }

    [Fact]
    public void PathsWhoseVarianceReachesZeroAreAbsorbedAndCounted()
    {
        var paths = new HestonNandi { Start = VarianceStart.Fixed(0.05) }
            .Filter(Seed[..1], Parse("mean=0 omega=-0.035 beta=0.8 alpha=0.04 delta=1.9")).Simulate(100, 500, new(Seed: 1));
        int absorbed = paths.VariancesOn(99).Count(variance => variance == 0);

        absorbed.Should().BeInRange(1, 499);
        paths.Warnings.Should().ContainSingle().Which.Message.Should().Contain($"zero on {absorbed} of 500 paths");
        paths.CumulativeReturns(100).Should().OnlyContain(sum => double.IsFinite(sum));
    }

    [Fact]
    public void AnUpdateCostsTheSameAfterALongHistory()
    {
        var data = Data("garch");
        Bytes(100).Should().Be(Bytes(19_000));

        long Bytes(int history)
        {
            var (fit, day) = (new Garch().Filter(data[..history], Truth("garch")), data[history..(history + 1)]);
            return Enumerable.Range(0, 5).Min(_ =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                fit.Update(day).Forecast(1).Variances[0].Should().BePositive();
                return (GC.GetAllocatedBytesForCurrentThread() - before) / 4096;
            });
        }
    }

    [Fact]
    public void SizesPastTheLimitsAreRefusedAndCancellationStopsTheWork()
    {
        var fit = new Garch().Fit(Days);
        var cancelled = new CancellationToken(canceled: true);

        new Action[]
        {
            () => _ = new Garch { ArchOrder = 31 },
            () => fit.Forecast(0),
            () => fit.Forecast(int.MaxValue),
            () => fit.Simulate(100_000, 100_000_000, new(Seed: 1)),
        }
            .Should().AllSatisfy(action => action.Should().Throw<ArgumentOutOfRangeException>());
        new Action[]
        {
            () => new Garch().Fit(Days, new() { CancellationToken = cancelled }),
            () => fit.Simulate(10, 10, new(Seed: 1) { CancellationToken = cancelled }),
        }
            .Should().AllSatisfy(action => action.Should().Throw<OperationCanceledException>());
    }

    [Fact]
    public void ManyThreadsGetWhatOneDoes()
    {
        var shared = Model("realized-egarch-t").Fit(Data("realized-egarch-t")[..1000]);
        string[] names = [.. Names, .. Names];

        names.AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(Use).Should().Equal(names.Select(Use));

        (double, double) Use(string name) =>
            (Model(name).Fit(Data(name)[..1000]).LogLikelihood, shared.Update(Data("realized-egarch-t")[1000..1005]).Forecast(5).Variances[4]);
    }

    private static void Refused(GarchTypeModel model, MarketData data, string message) =>
        model.Invoking(own => own.Fit(data)).Should().Throw<ArgumentException>().WithMessage(message);
}
