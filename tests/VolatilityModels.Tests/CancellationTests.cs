using VolatilityModels.Distributions;
using VolatilityModels.Evaluation;
using VolatilityModels.Models;
using static VolatilityModels.Tests.Support.KnownModels;

namespace VolatilityModels.Tests;

/// <summary>Every call whose work grows with its arguments looks at its token inside that work.</summary>
public class CancellationTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Theory]
    [InlineData("aparch-t")]
    [InlineData("garch22-ar")]
    [InlineData("egarch-ged")]
    [InlineData("egarch-skewed")]
    public void AForecastThatIsSimulatedOrQuadraticInItsHorizonStops(string name)
    {
        IVolatilityFit fit = Model(name).Filter(Data(name), Truth(name));

        fit.Invoking(own => own.Forecast(100_000, Cancelled)).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void AStochasticVolatilityFitsFilterAndForecastsStopAndStillWorkAfterwards()
    {
        var data = Data("egarch");
        var fit = new StochasticVolatility { Seed = 1, Draws = 100, WarmUp = 100 }.Fit(data[..200]);

        new Action[]
        {
            () => ((IVolatilityFit)fit).Forecast(100_000, Cancelled),
            () => ((IVolatilityFit)fit).Update(data[200..], Cancelled),
            () => fit.Forecast(5).Interval(0.9, Cancelled),
            () => fit.DailyLogLikelihood(cancellationToken: Cancelled),
        }
            .Should().AllSatisfy(action => action.Should().Throw<OperationCanceledException>());
        fit.DailyLogLikelihood().Should().HaveCount(200);
    }

    [Fact]
    public void ACombinationPassesItsTokenOn()
    {
        var fit = new ForecastCombination([new Garch(), new Aparch { Innovations = Innovation.StudentT }]).Fit(Data("aparch-t")[..2000]);

        fit.Invoking(own => own.Forecast(100_000, Cancelled)).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void FitsThatShareARegisterAllStopBeforeTheirNextOrigin()
    {
        using var source = new CancellationTokenSource();
        var progress = new CancelOnReport(source);
        var study = new RollingStudy { MaxThreads = 1, Progress = progress, CancellationToken = source.Token };

        study.Invoking(own => own.Run([new Egarch()], Data("egarch")[..1900])).Should().Throw<OperationCanceledException>();

        progress.Reports.Should().BeInRange(1, 8);
    }

    private sealed class CancelOnReport(CancellationTokenSource source) : IProgress<double>
    {
        public int Reports { get; private set; }

        public void Report(double value)
        {
            Reports++;
            source.Cancel();
        }
    }
}
