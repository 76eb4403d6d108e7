using System.Collections.Concurrent;
using System.Globalization;
using VolatilityModels.Evaluation;

namespace VolatilityModels.Tests.Evaluation;

public class RollingStudyTests
{
    private static readonly MarketData Data = Experiments.Market(300);
    private static readonly SmoothingModel Model = new();
    private static readonly RollingStudy Study = new() { Window = 100 };

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(false, 7)]
    [InlineData(true, 90)]
    [InlineData(false, int.MaxValue)]
    public void EachRowIsWhatALoneFitOfItsWindowGives(bool expanding, int refitEvery)
    {
        var study = (Study with { Expanding = expanding, RefitEvery = refitEvery, Horizons = [5, 1] }).Run([Model], Data);
        var rows = study.Forecasts(Model.Name);
        rows.Select(row => (row.Origin.Index, row.Horizon))
            .Should().Equal(Enumerable.Range(99, 201).SelectMany(origin => new[] { (origin, 1), (origin, 5) }));
        foreach (var row in rows)
        {
            int origin = row.Origin.Index, refit = 99 + (origin - 99) / refitEvery * refitEvery;
            var window = Data[(expanding ? 0 : refit - 99)..(refit + 1)];
            var fit = origin == refit ? Model.Fit(window) : Model.Fit(window).Update(Data[(refit + 1)..(origin + 1)]);
            row.Variance.Should().Be(fit.Forecast(row.Horizon).Variances[^1]);
            row.SummedVariance.ShouldBeRelativelyClose(fit.Forecast(row.Horizon).Variances.Sum(), 1e-14);
            row.Origin.Date.Should().Be(Data.Dates![origin]);
            if (row.Target.Index >= Data.Count)
            {
                (row.Target.Date, row.Proxy, row.SummedProxy).Should().Be((null, double.NaN, double.NaN));
                continue;
            }

            double mean = window.Returns.Average();
            double scale = window.Returns.Sum(r => (r - mean) * (r - mean)) / window.RealizedMeasures[0].Values.Sum();
            var measures = Data.RealizedMeasures[0].Values[(origin + 1)..(row.Target.Index + 1)];
            row.Target.Date.Should().Be(Data.Dates[origin + row.Horizon]);
            new[] { row.Proxy, row.SummedProxy }.ShouldBeRelativelyClose([scale * measures[^1], scale * measures.Sum()], 1e-12);
        }

        var path = study.Parameters(Model.Name);
        path.Origins.Select(origin => origin.Index).Should().Equal(Enumerable.Range(99, 201).Where(origin => (origin - 99) % refitEvery == 0));
        path["level"][0].Should().Be(Model.Fit(Data[..100]).Parameters["level"].Estimate);
    }

    [Fact]
    public void TheProxyCanBeChangedWithoutARerun()
    {
        var study = Study.Run([Model], Data);
        study.Proxy.Should().Be(VarianceProxy.Realized("rv"));
        study.WithProxy(VarianceProxy.SquaredReturn).Forecasts(Model.Name)[0].Proxy.Should().Be(Data.Returns[100] * Data.Returns[100]);
        study.WithProxy(VarianceProxy.Realized("rv", scaled: false)).Forecasts(Model.Name)[0].Proxy
            .Should().Be(Data.RealizedMeasures[0].Values[100]);
        study.Invoking(result => result.WithProxy(VarianceProxy.Realized("rk")))
            .Should().Throw<VolatilityDataException>().WithMessage("*'rk'*'rv'*");
        var undated = Study.Run([Model], MarketData.FromReturns(Data.Returns, Data.Unit));
        (undated.Proxy, $"{undated.Forecasts(Model.Name)[0].Origin}").Should().Be((VarianceProxy.SquaredReturn, "row 100"));
    }

    [Fact]
    public void DaysWithoutAProxyAreLeftOutOfTheLossesAndCounted()
    {
        var gaps = MarketData.FromReturns(Data.Returns, Data.Unit)
            .WithRealizedVariance([.. Data.RealizedMeasures[0].Values.Select((value, day) => day is 50 or 150 ? double.NaN : value)]);
        var study = (Study with { Horizons = [1, 5] }).Run([Model], gaps);
        study.Losses(Loss.Qlike).Days.Should().Be(199);
        study.Losses(Loss.Qlike, 5, summed: true).Days.Should().Be(191);
        study.ModelConfidenceSet(Loss.Qlike).ToString().Should().Contain("no proxy: 1.");
    }

    [Fact]
    public void ASliceByDateKeepsTheRowsOfItsTargets()
    {
        var study = (Study with { Horizons = [1, 5], RefitEvery = 30 }).Run([Model], Data);
        var (first, last) = (Data.Dates![150], Data.Dates[199]);
        var slice = study.Between(first, last);
        slice.Forecasts(Model.Name).Should().Equal(study.Forecasts(Model.Name).Where(row => row.Target.Date >= first && row.Target.Date <= last));
        slice.Losses(Loss.Mse, 5)[Model.Name].Should().Equal(study.Losses(Loss.Mse, 5)[Model.Name][46..96]);
        slice.Parameters(Model.Name).Origins.Select(origin => origin.Index).Should().Equal(129, 159, 189);
        study.Between(first).Forecasts(Model.Name)[^1].Should().Be(study.Forecasts(Model.Name)[^1]);
        study.Invoking(result => result.Between(null, Data.Dates[50])).Should().Throw<VolatilityDataException>().WithMessage("No forecast*");
    }

    [Theory]
    [InlineData(120)]
    [InlineData(163)] // The first origin of the second block.
    public void AFailedWindowFallsBackOnTheEarlierFit(int origin)
    {
        var model = Model with { OnFit = (window, _) => ThrowIf(window.Dates![^1] == Data.Dates![origin]) };
        var study = Study.Run([model], Data);
        study.Failures.Should().Equal(
            new StudyFailure(Model.Name, new(origin, Data.Dates![origin]), "InvalidOperationException: broken", StudyFallback.EarlierFit));
        var (rows, sound) = (study.Forecasts(Model.Name), Study.Run([Model], Data).Forecasts(Model.Name));
        rows[origin - 99].Variance.Should().Be(Model.Fit(Data[(origin - 100)..origin]).Update(Data.Slice(origin, 1)).Forecast(1).Variances[0]);
        rows.Where(row => row.Origin.Index != origin).Should().Equal(sound.Where(row => row.Origin.Index != origin));
        study.ModelConfidenceSet(Loss.Qlike).ToString().Should().Contain("failed at 1 origin ").And.Contain("broken");
        study.Between(Data.Dates[200]).Failures.Should().BeEmpty();
    }

    [Fact]
    public void WithoutAnyFitTheSampleVarianceStandsInAndTheOthersGoOn()
    {
        SmoothingModel[] models = [new("never") { OnFit = (_, _) => ThrowIf(true) }, new("zero", Bias: 0), new("nan", Bias: double.NaN), Model];
        var study = Study.Run(models, Data);
        study.Failures.Should()
            .HaveCount(3 * 201).And.OnlyContain(failure => failure.Fallback == StudyFallback.SampleVariance && failure.Model != Model.Name);
        study.Forecasts("never")[0].Variance
            .ShouldBeRelativelyClose(MathNet.Numerics.Statistics.Statistics.PopulationVariance(Data.Returns[..100]), 1e-12);
        study.ToString().Should().Contain("never failed at 201 origins (fallback: SampleVariance)");
    }

    [Fact]
    public void AFailedUpdateIsRecordedUntilTheNextRefit()
    {
        var model = Model with { OnUpdate = days => ThrowIf(days.Dates![0] == Data.Dates![115]) };
        (Study with { RefitEvery = 10 }).Run([model], Data).Failures.Select(failure => (failure.Origin.Index, failure.Fallback))
            .Should().Equal(Enumerable.Range(115, 4).Select(origin => (origin, StudyFallback.SampleVariance)));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(8, true)]
    [InlineData(8, false)]
    public void FitsStartColdOnlyAtFixedOriginsAndRunOnOneThread(int threads, bool warm)
    {
        ConcurrentBag<(int Days, FitOptions Options)> calls = [];
        var model = Model with { OnFit = (window, options) => calls.Add((window.Count, options)) };
        (Study with { Expanding = true, MaxThreads = threads, WarmStarts = warm }).Run([model], Data);
        calls.Should().HaveCount(201).And.OnlyContain(call => call.Options.MaxThreads == 1);
        calls.Where(call => call.Options.WarmStart is null).Select(call => call.Days).Order()
            .Should().Equal(warm ? [100, 164, 228, 292] : Enumerable.Range(100, 201));
    }

    [Fact]
    public void WarningsOfTheFitsReachEveryTable()
    {
        var study = Study.Run([Model with { Warnings = [new(WarningKind.NotConverged, "No <maximum>.")] }], Data);
        study.Warnings.Should().HaveCount(201);
        study.Losses(Loss.Mse).ToHtml().Should().Contain("NotConverged at 201 origins").And.Contain("No &lt;maximum&gt;.");
    }

    [Fact]
    public void ProgressRisesToOneAndCancellationStopsTheStudy()
    {
        var progress = new Reports();
        (Study with { Progress = progress }).Run([Model, new SmoothingModel("other")], Data);
        progress.Shares.Should().BeInAscendingOrder().And.HaveCountGreaterThan(100).And.EndWith(1);

        using var source = new CancellationTokenSource();
        int fits = 0;
        var model = Model with { OnFit = (_, options) => { fits++; source.Cancel(); options.CancellationToken.ThrowIfCancellationRequested(); } };
        (Study with { CancellationToken = source.Token, MaxThreads = 1 }).Invoking(study => study.Run([model], Data))
            .Should().Throw<OperationCanceledException>();
        fits.Should().Be(1);
    }

    [Fact]
    public void TheRaceIsWonByTheBetterModel()
    {
        var study = (Study with { Window = 300, RefitEvery = 20 })
            .Run([new SmoothingModel("flat", Weight: 0), Model, new SmoothingModel("low", Bias: 0.5)], Experiments.Market(2000));
        study.ModelConfidenceSet(Loss.Qlike, significance: 0.10).Included.Should().Equal(Model.Name);
        study.MincerZarnowitz("low", weighted: true).Rejects(1e-6).Should().BeTrue();
        study.ToString().Should().Contain(study.Losses(Loss.Qlike).Mean("flat").ToString("F4", CultureInfo.InvariantCulture));
    }

    [Fact]
    public void MistakesAreRefusedWithTheirRemedy()
    {
        Study.Invoking(study => study.Run([Model, Model], Data)).Should().Throw<ArgumentException>().WithMessage("*called 'smoothing'*");
        Study.Invoking(study => study.Run([Model], Data[..99])).Should().Throw<VolatilityDataException>().WithMessage("*100 days*has 99*");
        FluentActions.Invoking(() => Study with { Horizons = [0] }).Should().Throw<ArgumentOutOfRangeException>();
        var onlyTomorrow = Study.Run([Model], Data[..100]);
        onlyTomorrow.ToString().Should().Contain("targets: none");
        onlyTomorrow.Invoking(study => study.Losses(Loss.Mse)).Should().Throw<VolatilityDataException>().WithMessage("*more days*");
        onlyTomorrow.Invoking(study => study.Losses(Loss.Mse, 5)).Should().Throw<KeyNotFoundException>().WithMessage("*horizon '5'*");
        onlyTomorrow.Invoking(study => study.Backtest(Model.Name, 0.01)).Should().Throw<InvalidOperationException>().WithMessage("*Risk =*");
    }

    [Fact]
    public void OneBadSeriesDoesNotStopTheOthers()
    {
        var model = Model with { OnFit = (data, _) => ThrowIf(data.Count < 10) };
        var fits = SeriesFits.Of(model, ["good", "short", "unreadable"], name => name switch
        {
            "good" => Data,
            "short" => Data[..5],
            _ => MarketData.FromReturns([double.NaN], ReturnUnit.Percent),
        });
        fits["good"].Forecast(1).Variances.Should().Equal(Model.Fit(Data).Forecast(1).Variances);
        fits.Failures.Select(series => series.Name).Should().Equal("short", "unreadable");
        fits.Invoking(all => all["unreadable"]).Should().Throw<InvalidOperationException>().WithMessage("*NaN in row 1*");
        fits.ToString().Should().Contain("level").And.Contain("broken");
        SeriesFits.Of(Model, new Dictionary<string, MarketData> { ["a"] = Data, ["b"] = Data[..50] }).Series.Select(series => series.Name)
            .Should().Equal("a", "b");
    }

    private static void ThrowIf(bool condition)
    {
        if (condition)
        {
            throw new InvalidOperationException("broken");
        }
    }

    private sealed class Reports : IProgress<double>
    {
        public List<double> Shares { get; } = [];

        public void Report(double value) => Shares.Add(value);
    }
}
