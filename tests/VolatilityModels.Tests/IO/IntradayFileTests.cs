using System.Globalization;
using VolatilityModels.IO;
using VolatilityModels.Realized;
using static VolatilityModels.Tests.IO.Files;

namespace VolatilityModels.Tests.IO;

public sealed class IntradayFileTests
{
    private static readonly ReadOptions InNewYork = new() { TimeZone = NewYork };
    private static readonly DateTimeOffset Open = new(2024, 1, 31, 14, 30, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("datetime,price¶2024-01-31T09:30:00-05:00,10.5¶2024-01-31T09:30:01.25-05:00,11")]
    [InlineData("time,price¶2024-01-31 14:30:00Z,10.5¶2024-01-31 14:30:01.250000000Z,11")]
    [InlineData("timestamp,price¶1706711400000,10.5¶1706711401250,11")]
    [InlineData("ts_event,price¶1706711400000000000,10.5¶1706711401250000000,11")]
    [InlineData("id,price,qty,quote_qty,time,is_buyer_maker¶1,10.5,2,21,1706711400000000,true¶2,11,1,11,1706711401250000,false")]
    [InlineData("date,time,price¶2024-01-31,1706711400,10.5¶2024-01-31,1706711401.25,11")]
    [InlineData("Gmt time,Ask,Bid,AskVolume,BidVolume¶31.01.2024 14:30:00.000,10.75,10.25,1,2¶31.01.2024 14:30:01.250,11.5,10.5,1,2")]
    [InlineData("Local time,Ask,Bid¶31.01.2024 15:30:00.000 GMT+0100,10.75,10.25¶31.01.2024 15:30:01.250 GMT+0100,11.5,10.5")]
    public void StampsThatNameAnInstantNeedNoZone(string text) =>
        TickFile.Read(Text(text)).Select(tick => (tick.Time, tick.Price)).Should().Equal((Open, 10.5), (Open.AddSeconds(1.25), 11));

    [Theory]
    [InlineData("DATE,TIME_M,EX,SYM_ROOT,SIZE,PRICE¶20240131,9:30:00.000000000,N,IBM,5,10.5¶20240131,9:30:01.250000000,N,IBM,5,11")]
    [InlineData("Datum;Uhrzeit;Kurs¶31.01.2024;09:30:00,000;10,5¶31.01.2024;09:30:01,250;11")]
    [InlineData("Date,Price¶1/31/2024 9:30:00 AM,10.5¶1/31/2024 9:30:01.25 AM,11")]
    [InlineData("20240131 093000 0000000;10.5¶20240131 093001 2500000;11")]
    [InlineData("<DATE>,<TIME>,<LAST>¶20240131,093000000,10.5¶20240131,093001250,11")]
    [InlineData("time,price¶2024-01-31 09:30:01.25,11¶2024-01-31 09:30:00,10.5")]
    [InlineData("<DATE>\t<TIME>\t<BID>\t<ASK>\t<LAST>¶2024.01.31\t09:30:00.000\t10.25\t10.75\t¶2024.01.31\t09:30:01.250\t\t11.75\t")]
    public void LocalStampsNeedAZone(string text)
    {
        TickFile.Read(Text(text), InNewYork).Select(tick => (tick.Time, tick.Price)).Should()
            .Equal((Open, 10.5), (Open.AddSeconds(1.25), 11));
        Refused(() => TickFile.Read(Text(text)), "*line*no offset*ReadOptions.TimeZone*");
    }

    [Theory]
    [InlineData("time,open,high,low,close,Volume¶1706711400,10,12,9,11,7¶1706711460,11,13,10.5,12,8")]
    [InlineData("1706711400000,10,12,9,11,7,1706711459999,70,3¶1706711460000,11,13,10.5,12,8,1706711519999,80,4")]
    [InlineData("2024.01.31,09:30,10,12,9,11,7¶2024.01.31,09:31,11,13,10.5,12,8")]
    [InlineData("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>¶A,1,20240131,093000,10,12,9,11,7¶"
        + "A,1,20240131,093100,11,13,10.5,12,8")]
    [InlineData("Datetime,Adj Close,Close,High,Low,Open,Volume¶2024-01-31 09:31,6,12,13,10.5,11,8¶2024-01-31 09:30,5.5,11,12,9,10,7")]
    [InlineData("t,o,h,l,c,v¶2024-01-31T14:30:00Z,10,12,9,11,7¶2024-01-31T14:31:00Z,11,13,10.5,12,8")]
    public void BarsAreReadInTheUsualLayouts(string text) =>
        BarFile.Read(Text(text), InNewYork).Should().Equal(new Bar(Open, 10, 12, 9, 11, 7), new Bar(Open.AddMinutes(1), 11, 13, 10.5, 12, 8));

    [Theory]
    [InlineData(false, 30)]
    [InlineData(true, 30)]
    [InlineData(false, 60)]
    public void TheRepeatedHourIsPlacedByTheOrderOfTheRows(bool newestFirst, int minutes)
    {
        var instants = Enumerable.Range(0, 12)
            .Select(i => new DateTimeOffset(2024, 11, 3, 3, 0, 0, TimeSpan.Zero).AddMinutes(minutes * i)).ToList();
        var lines = instants.Select(time => FormattableString.Invariant($"{TimeZoneInfo.ConvertTime(time, NewYork):yyyy-MM-dd HH:mm},10"));

        BarFile.Read(Text($"time,close¶{string.Join('¶', newestFirst ? lines.Reverse() : lines)}"), InNewYork).Select(bar => bar.Time)
            .Should().Equal(instants);
    }

    [Theory]
    [InlineData("time,price¶2024-03-10 01:59,10¶2024-03-10 02:30,10", "*line 3*does not exist*")]
    [InlineData("date,price¶2024-03-11,10¶2024-03-12,10", "*no time of day*PriceFile*")]
    [InlineData("date,time,price¶2024-03-11,09:30,10¶2024-03-11,09:31,10¶2024-03-11,09:61,10", "*line 4*'09:61'*")]
    [InlineData("time,symbol,price¶2024-03-11 09:30,A,10¶2024-03-11 09:30,B,20", "*line 3*ReadOptions.Symbol*'A', 'B'*")]
    [InlineData("2024-03-11 09:30,10.5,100¶2024-03-11 09:31,10.5,200", "*ReadOptions.PriceColumn*'#2', '#3'*")]
    [InlineData("time,price¶03/11/2024 09:30,10¶03/11/2024 09:31,10", "*line 2*ReadOptions.DateOrder*")]
    public void FaultsNameTheLineAndTheRemedy(string text, string message) =>
        Refused(() => TickFile.Read(Text(text), InNewYork).ToList(), message);

    [Fact]
    public void TheOrderOfDayAndMonthIsSoughtBeyondTheFirstRows()
    {
        var start = new DateTime(2024, 2, 1);
        var lines = Enumerable.Range(0, 4000).Select(i => FormattableString.Invariant($"{start.AddMinutes(5 * i):MM/dd/yyyy HH:mm},10"));

        var bars = BarFile.Read(Text($"time,close¶{string.Join('¶', lines)}"), InNewYork).ToList();

        bars.Should().HaveCount(4000);
        bars[0].Time.DateTime.Should().Be(start);
    }

    [Fact]
    public void ACommaAfterManyWholeNumbersIsNotTakenForThousands()
    {
        var rows = Enumerable.Range(0, 2000).Select(i => FormattableString.Invariant($"{1706711400 + i};12¶"));

        Refused(() => TickFile.Read(Text($"time;price¶{string.Concat(rows)}1706811400;12,125")).Count(), "*line 2002*DecimalSeparator*");
    }

    [Fact]
    public void RenamingGivesColumnsTheirRoles()
    {
        var options = new ReadOptions { Rename = new Dictionary<string, string> { ["#2"] = "size", ["#3"] = "price", ["#4"] = "exchange" } };

        TickFile.Read(Text("1706711400,5,10.5,N¶1706711401,6,11,P"), options).First().Should().Be(new Tick(Open, 10.5, 5, "N"));
    }

    [Fact]
    public void RowsWithoutAPriceAreCountedAndAStreamIsReadOnce()
    {
        var stream = Text("time,price¶1706711400,10¶1706711401,¶1706711402,0");
        var ticks = TickFile.Read(stream);

        ticks.Select(tick => tick.Price).Should().Equal(10, 0);
        ticks.Report.Skipped.Should().ContainSingle().Which.FirstLines.Should().Equal(3);
        ticks.Invoking(again => again.ToList()).Should().Throw<InvalidOperationException>();
        stream.CanRead.Should().BeTrue();
    }

    [Fact]
    public void ALongFileIsReadAsItIsEnumeratedAndAFaultFarDownNamesItsLine()
    {
        var rows = Enumerable.Range(0, 50_000).Select(i => FormattableString.Invariant($"{1706711400 + i},N,FI,10.5¶"));
        var stream = Text($"time,ex,cond,price¶{string.Concat(rows)}1706811400,N,FI,10,5");
        using var ticks = TickFile.Read(stream).GetEnumerator();

        ticks.MoveNext().Should().BeTrue();
        stream.Position.Should().BeLessThan(stream.Length / 4);
        Refused(() => Enumerable.Range(0, 50_000).All(_ => ticks.MoveNext()), "*line 50002*5 fields*");
    }

    [DataFact]
    public void RawTradesMatchAnIndependentReading()
    {
        const string File = "trades_raw.csv";
        var ticks = TickFile.Read(SharedData.PathOf(File));

        ticks.Select(tick => tick.Time).Should()
            .Equal(SharedData.Text(File, "datetime").Select(cell => DateTimeOffset.Parse(cell, CultureInfo.InvariantCulture)));
        ticks.Select(tick => tick.Price).Should().Equal(SharedData.Column(File, "price"));
        ticks.Select(tick => tick.Size).Should().Equal(SharedData.Column(File, "size"));
        ticks.Select(tick => tick.Exchange).Should().Equal(SharedData.Text(File, "exchange"));
        ticks.Select(tick => tick.Condition ?? "").Should().Equal(SharedData.Text(File, "condition").Select(cell => cell.Trim()));
        ticks.Count(tick => tick.Correction != 0).Should().Be(2);
        TickFile.Read(SharedData.PathOf("trades_clean.csv")).Count().Should().Be(7168);
    }

    [DataTheory]
    [InlineData("spy_1min.csv", "")]
    [InlineData("spx_vix_5min.csv", "spx_")]
    [InlineData("spx_vix_5min.csv", "vix_")]
    public void RealBarsMatchAnIndependentReading(string file, string prefix)
    {
        var bars = BarFile.Read(SharedData.PathOf(file), new() { PriceColumn = prefix.Length > 0 ? $"{prefix}close" : null }).ToList();

        bars.Select(bar => bar.Open).Should().Equal(SharedData.Column(file, $"{prefix}open"));
        bars.Select(bar => bar.High).Should().Equal(SharedData.Column(file, $"{prefix}high"));
        bars.Select(bar => bar.Low).Should().Equal(SharedData.Column(file, $"{prefix}low"));
        bars.Select(bar => bar.Close).Should().Equal(SharedData.Column(file, $"{prefix}close"));
    }

    [DataFact]
    public void RawTradesGoStraightToDailyMeasuresAndOnToCsv()
    {
        var measures = DailyMeasures.From(IntradayDay.FromTicks(TickFile.Read(SharedData.PathOf("trades_raw.csv")), TradingHours.NewYork));

        measures["rv"].Count.Should().Be(2);
        Show(DailyTable.Read(Text(measures.ToCsv()))["rv"]).Should().Be(Show(measures["rv"]));
    }

    [DataFact]
    public void TwoInstrumentsSideBySideNeedAChoice() =>
        Refused(() => BarFile.Read(SharedData.PathOf("spx_vix_5min.csv")), "*ReadOptions.PriceColumn*'spx_close', 'vix_close'*");
}
