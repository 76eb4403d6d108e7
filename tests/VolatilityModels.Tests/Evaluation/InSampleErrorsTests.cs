using Quickstart;
using VolatilityModels.Evaluation;
using VolatilityModels.Models;
using VolatilityModels.Pricing;

namespace VolatilityModels.Tests.Evaluation;

public sealed class InSampleErrorsTests
{
    private static readonly MarketData History = SimulatedMarket.Create()[..300];
    private static readonly VixFit Fit = new VixModel(new RealizedEgarch()).Filter(History[100..200], SimulatedMarket.Truth);

    [Fact]
    public void TheMarketIsJoinedByDate()
    {
        var market = MarketPremium.Martingale(History);

        Fit.ErrorsAgainst(market, PricingQuantity.Premium).Values.Should()
            .Equal(Fit.RiskPremium.Select((own, day) => own - market.RiskPremium[100 + day]));
        Fit.ErrorsAgainst(market, PricingQuantity.Volatility).Values.Should()
            .Equal(Fit.PhysicalVolatility.Select((own, day) => own - market.RealizedVolatility[100 + day]));
        Fit.ErrorsAgainst(market, PricingQuantity.Index).Values.Should().Equal(Fit.Errors.Values);
    }

    [Fact]
    public void DaysThatTheMarketLacksAreNotCounted() =>
        Fit.ErrorsAgainst(MarketPremium.Martingale(History[..150]), PricingQuantity.Volatility).Count.Should().Be(50);

    [Fact]
    public void AMarketThatCannotBeMatchedIsRefused()
    {
        var undated = MarketData.FromReturns(History.Returns, History.Unit)
            .WithRealizedVariance(History.RealizedMeasures[0].Values).WithVolatilityIndex(History.VolatilityIndex);

        Refuses(MarketPremium.Martingale(History, IndexConvention.NikkeiVi), "*the fit's convention*");
        Refuses(MarketPremium.Martingale(History[200..]), "*no value on any day*");
        Refuses(MarketPremium.Martingale(undated), "*100 days, not 300*");

        static void Refuses(MarketPremium market, string message) =>
            Fit.Invoking(fit => fit.ErrorsAgainst(market, PricingQuantity.Premium)).Should().Throw<VolatilityDataException>()
                .WithMessage(message);
    }
}
