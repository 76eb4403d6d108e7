using VolatilityModels.IO;
using VolatilityModels.Pricing;
using static VolatilityModels.Tests.IO.Files;

namespace VolatilityModels.Tests.IO;

public sealed class OptionFileTests
{
    [Theory]
    [InlineData("strike,call_bid,call_ask,put_bid,put_ask¶110,1,1.5,9,9.5¶100,5,5.5,,0.5")]
    [InlineData("[C_BID]; [C_ASK]; [STRIKE]; [P_BID]; [P_ASK]¶5; 5,5; 100; -; 0,5¶1; 1,5; 110; 9; 9,5")]
    [InlineData("CALLS,,,,PUTS,,¶OI,BID,ASK,STRIKE,BID,ASK,OI¶7,5,5.5,100,-,0.5,7¶7,1,1.5,110,9,9.5,7")]
    [InlineData("S&P 500,Last: 104.5¶Expiration Date,Calls,Last Sale,Bid,Ask,Strike,Puts,Last Sale,Bid,Ask¶"
        + "Fri Feb 16 2024,X1,3,5,5.5,100,Y1,3,,0.5¶Fri Feb 16 2024,X2,3,1,1.5,110,Y2,3,9,9.5")]
    [InlineData("strike,option_type,last,bid,ask¶100,call,3,5,5.5¶110,call,3,1,1.5¶100,put,3,,0.5¶110,put,3,9,9.5")]
    [InlineData("date,exdate,cp_flag,strike_price,best_bid,best_offer¶20240131,20240216,C,100000,5,5.5¶20240131,20240216,C,110000,1,1.5¶"
        + "20240131,20240216,P,100000,,0.5¶20240131,20240216,P,110000,9,9.5")]
    public void AChainIsReadWideOrLong(string text) => OptionFile.Read(Text(text)).ToChain(TimeSpan.FromDays(16), 0.01).Quotes
        .Should().Equal(new OptionQuote(100, 5, 5.5, double.NaN, 0.5), new OptionQuote(110, 1, 1.5, 9, 9.5));

    [Fact]
    public void DatesExpiriesRatesAndFuturesComeFromTheFile()
    {
        var file = OptionFile.Read(Text("date,expiry,strike,call,put,Rate (%),futures¶2024-01-31,2024-03-15,100,6,2,1.5,104¶"
            + "2024-01-31,2024-02-16,100,5,1,1.25,104¶2024-01-31,2024-01-31,100,4,0,1,104¶2024-02-01,2024-02-16,100,5,1,1.25,103"));

        file.Dates.Should().Equal(new DateOnly(2024, 1, 31), new DateOnly(2024, 2, 1));
        file.ToChains(file.Dates[0]).Select(chain => (chain.TimeToExpiry.TotalDays, chain.Rate, chain.Futures, chain.Quotes[0].CallBid))
            .Should().Equal((16, 0.0125, 104, 5), (44, 0.015, 104, 6));
        Refused(() => file.ToChain(), "*4 chains*");
        Refused(() => file.ToChains(new(2024, 1, 30)), "*2024-01-30*2024-01-31*");
    }

    [Theory]
    [InlineData("strike,call,put,days,rate¶100,5,1,16,0.5", "*rate of a known unit*")]
    [InlineData("strike,call,put¶100,5,1", "*Pass timeToExpiry*")]
    [InlineData("strike,call,put¶100,5,1¶100,6,1", "*line 3*strike 100*line 2*")]
    [InlineData("strike,call,put,futures¶100,5,1,104¶110,1,7,105", "*line 3*105*104*")]
    [InlineData("strike,call,put¶100,1,9¶105,2,6¶110,4,3¶115,8,1", "*swapped*")]
    [InlineData("strike,bid,ask¶100,5,5.5", "*calls or puts*Rename*")]
    [InlineData("strike,call_bid,call_ask,put_bid¶100,5,5.5,1", "*'put_bid' has no put ask*")]
    [InlineData("level,call,put¶100,5,1", "*No column holds strikes*")]
    public void WhatTheFileLeavesOpenIsRefused(string text, string message) => Refused(() => OptionFile.Read(Text(text)).ToChain(), message);

    [DataFact]
    public void TheWhitePapersFilesGiveItsIndex()
    {
        var near = OptionFile.Read(SharedData.PathOf("vix_whitepaper_near.csv")).ToChain(TimeSpan.FromMinutes(35_924), 0.000305);
        var next = OptionFile.Read(SharedData.PathOf("vix_whitepaper_next.csv")).ToChain(TimeSpan.FromMinutes(46_394), 0.000286);

        new ModelFreeIndex().Compute(near, next).Value.Should().BeApproximately(13.6858205, 1e-7);
    }

    [DataFact]
    public void TheNikkeiFileGivesThreeChainsOnEachOfThreeDays()
    {
        var file = OptionFile.Read(SharedData.PathOf("nikkei225_options.csv"));

        file.Dates.Select(date => file.ToChains(date).Count).Should().Equal(3, 3, 3);
        file.Expiries.SelectMany(expiry => expiry.Quotes).Select(quote => quote.PutBid).Should()
            .Equal(SharedData.Column("nikkei225_options.csv", "put"));
        var first = file.ToChains(file.Dates[0])[0];
        (first.TimeToExpiry.TotalDays, first.Rate, first.Futures).Should().Be((14, 0.9015 / 100, 63_720));
    }
}
