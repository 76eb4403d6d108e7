using System.Buffers;
using VolatilityModels.Evaluation;
using VolatilityModels.Models;
using VolatilityModels.Pricing;
using static VolatilityModels.Tests.Support.KnownModels;

namespace VolatilityModels.Tests.Evaluation;

/// <summary>Windows and assets that are fitted several to a register give what each gives alone, to the bit.</summary>
[Trait("Category", "Engine")]
public class SharedRegisterTests
{
    public static TheoryData<string> Models => [.. Names];

    [Theory]
    [MemberData(nameof(Models))]
    public void AssetsOfAnyLengthsGetTheirOwnFits(string name) => ShouldMatchSingleFits(Model(name), Data(name));

    [Fact]
    public void AssetsWithRegressorsGetTheirOwnFits() =>
        ShouldMatchSingleFits(new Gjr(), Data("garch").WithRegressor([.. Data("egarch").Returns.Select(Math.Abs)], "x"));

    [Fact]
    public void AssetsWithTheIndexGetTheirOwnFits()
    {
        var model = new VixModel(new Egarch());
        var priced = model.Filter(Data("egarch"), Parse("lambda=0.05 omega=0.005 beta=0.96 tau1=-0.1 tau2=0.15 sigma_index=1"));

        ShouldMatchSingleFits(model, Data("egarch").WithVolatilityIndex([.. priced.ImpliedIndex.Zip(Data("garch").Returns, (x, e) => x + e / 4)]));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void AStudyOfSeveralModelsRepeatsALoopOfWarmFits(bool expanding, int threads)
    {
        const int Window = 1000;
        var data = Data("egarch")[..(Window + 330)];
        IVolatilityModel[] models = [new Garch(), new Egarch(), new Gjr { Mean = MeanEquation.Autoregressive(1) }];

        var study = new RollingStudy { Window = Window, Expanding = expanding, MaxThreads = threads }.Run(models, data);

        foreach (var model in models)
        {
            IVolatilityFit? fit = null;
            study.Forecasts(model.Name).Select(row => row.Variance).Should().Equal(Enumerable.Range(0, data.Count - Window + 1).Select(i =>
            {
                fit = model.Fit(data[(expanding ? 0 : i)..(i + Window)], new() { WarmStart = i % 64 == 0 ? null : fit, StandardErrors = false });
                return fit.Forecast(1).Variances[0];
            }));
        }
    }

    [Fact]
    public void NothingIsSentToTheCallersSynchronizationContext()
    {
        var (context, before) = (new CountingContext(), SynchronizationContext.Current);
        SynchronizationContext.SetSynchronizationContext(context);
        try
        {
            ShouldMatchSingleFits(new Egarch(), Data("egarch"));
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(before);
        }

        context.Posts.Should().Be(0);
    }

    private static void ShouldMatchSingleFits(IVolatilityModel model, MarketData data)
    {
        // Ends on both sides of a block and of a stretch, twice the same, one far shorter, and one too short to fit.
        int[] lengths = [1024, 1025, 1023, 1153, 12, 1153, 1407, 1601, 410, 1030];
        var assets = lengths.Index().ToDictionary(own => $"{own.Index}", own => data.Slice(1500 * own.Index, own.Item));
        SoilThePool();

        var together = SeriesFits.Of(model, assets, new() { MaxThreads = 1 });

        together.Failures.Select(series => series.Name).Should().Equal("4");
        foreach (var (name, asset) in assets.Where(asset => asset.Key != "4"))
        {
            Numbers(together[name]).Should().Equal(Numbers(model.Fit(asset)), name);
        }

        static double[] Numbers(IVolatilityFit fit) =>
        [
            .. fit.Parameters.SelectMany(row => new[] { row.Estimate, row.StandardError }),
            .. fit.Forecast(((IReturnModelFit)fit).Data.Regressors.Count > 0 ? 1 : 3).Variances,
            .. ((IReturnModelFit)fit).StandardizedResiduals,
        ];
    }

    /// <summary>The kernels take pooled memory as it comes, so what it held must not matter.</summary>
    private static void SoilThePool()
    {
        var arrays = Enumerable.Range(4, 13).SelectMany(power => Enumerable.Repeat(1 << power, 16)).Select(ArrayPool<double>.Shared.Rent).ToList();
        arrays.ForEach(array => Array.Fill(array, double.NaN));
        arrays.ForEach(array => ArrayPool<double>.Shared.Return(array));
    }

    private sealed class CountingContext : SynchronizationContext
    {
        public int Posts { get; private set; }

        public override void Post(SendOrPostCallback d, object? state)
        {
            Posts++;
            d(state);
        }
    }
}
