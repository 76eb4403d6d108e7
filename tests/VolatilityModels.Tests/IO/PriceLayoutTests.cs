using System.Text;
using VolatilityModels.IO;
using static VolatilityModels.Tests.IO.Files;

namespace VolatilityModels.Tests.IO;

/// <summary>The same two closes in the layouts of many publishers.</summary>
public sealed class PriceLayoutTests
{
    private const string Expected = "2024-01-30=1234.5 2024-01-31=1250.25";

    [Theory]
    [InlineData("Nasdaq", "Date,Close/Last,Volume,Open,High,Low¶01/31/2024,$1250.25,100,$1,$2,$1¶01/30/2024,$1234.50,200,$1,$2,$1")]
    [InlineData("WSJ", "Date, Open, High, Low, Close¶01/31/24, 1.5, 2, 1, 1250.25¶01/30/24, 1.5, 2, 1, 1234.50")]
    [InlineData("MarketWatch", "Date,Open,Close¶01/31/2024,\"1,200.00\",\"1,250.25\"¶01/30/2024,\"1,200.00\",\"1,234.50\"")]
    [InlineData(
        "Yahoo's page", "Date\tClose Close price adjusted for splits.\tAdj Close Adjusted close price adjusted for splits and dividends.¶"
        + "Jan 31, 2024\t9\t1,250.25¶Jan 31, 2024\t0.24 Dividend\t¶Jan 30, 2024\t8\t1,234.50")]
    [InlineData("Yahoo France",
        "Date;Ouverture;Clôture*;Cours de clôture ajusté**¶31 janv. 2024;1;2;1\u202F250,25¶30 janv. 2024;1;2;1\u202F234,50¶*Cours ajusté")]
    [InlineData("Yahoo Japan", "日付,始値,高値,安値,終値,出来高,調整後終値¶2024年1月31日,1,2,1,2,5,\"1,250.25\"¶2024年1月30日,1,2,1,2,5,\"1,234.5\"")]
    [InlineData("Investing, German", "\"Datum\",\"Zuletzt\",\"Eröffn.\",\"Vol.\",\"+/- %\"¶"
        + "\"31.01.2024\",\"1.250,25\",\"1,0\",\"7,5M\",\"1,28%\"¶\"30.01.2024\",\"1.234,50\",\"1,0\",\"\",\"-0,1%\"")]
    [InlineData("Investing, French", "\"Date\",\"Dernier\",\"Ouv.\",\" Plus Haut\",\"Variation %\"¶"
        + "\"31/01/2024\",\"1.250,25\",\"1\",\"2\",\"1%\"¶\"30/01/2024\",\"1.234,50\",\"1\",\"2\",\"1%\"")]
    [InlineData("Investing, Spanish", "Fecha,Último,Apertura,% var.¶31.01.2024,\"1.250,25\",1,1%¶30.01.2024,\"1.234,50\",1,1%")]
    [InlineData("Portuguese", "Data;Abertura;Fechamento¶31 de jan. de 2024;1;R$ 1.250,25¶30 de jan. de 2024;1;R$ 1.234,50")]
    [InlineData("Investing, Russian", "Дата,Цена,Откр.,Объём,Изм. %¶31.01.2024,\"1.250,25\",1,5K,1%¶30.01.2024,\"1.234,50\",1,6K,1%")]
    [InlineData("Investing, Turkish", "Tarih,Şimdi,Açılış,Yüksek,Fark %¶31.01.2024,\"1.250,25\",1,2,1%¶30.01.2024,\"1.234,50\",1,2,1%")]
    [InlineData("Investing, Korean", "날짜,종가,시가,변동 %¶2024- 01- 31,\"1,250.25\",1,1%¶2024- 01- 30,\"1,234.50\",1,1%")]
    [InlineData("NetEase", "日期,股票代码,名称,收盘价,前收盘,涨跌额¶2024-1-31,'000001,上证指数,1250.25,1234.5,None¶2024-1-30,'000001,上证指数,1234.5,1200,3")]
    [InlineData("ECB", "\"DATE\",\"TIME PERIOD\",\"Won/Euro (EXR.D.KRW.EUR.SP00.A)\"¶\"2024-01-30\",\"30 Jan 2024\",\"1234.5\"¶"
        + "\"2024-01-31\",\"31 Jan 2024\",\"1250.25\"")]
    [InlineData("SDMX", "KEY,FREQ,TIME_PERIOD,OBS_VALUE,DECIMALS,UNIT_MULT¶EXR.D,D,2024-01-30,1234.5,4,0¶EXR.D,D,2024-01-31,1250.25,4,0")]
    [InlineData(
        "Bundesbank", "\"\";BBEX3.D.KRW;BBEX3.D.KRW_FLAGS¶\"\";Euro-Referenzkurs;¶Dezimalstellen;2;¶Stand vom;31.01.2024 15:58:01 Uhr;¶"
        + "2024-01-28;.;Kein Wert vorhanden¶2024-01-30;1234,50;¶2024-01-31;1250,25;¶\"\";Bemerkung: frei;")]
    [InlineData("Bloomberg", "Security,SPX Index,¶Start Date,1/29/2024 0:00,¶End Date,1/31/2024 0:00,¶Period,D,¶,,¶Date,PX_LAST,PX_VOLUME¶"
        + "1/31/2024,1250.25,5¶1/30/2024,1234.5,6¶1/29/2024,#N/A N/A,#N/A N/A")]
    [InlineData("Reuters", "Price History,,,¶VAP: Total,,,¶Price,Volume,%Volume,¶1200 - 1300,500,100%,¶Exchange Date,Close,Net,%Chg¶"
        + "31-Jan-2024,\"1,250.25\",+15.75,+1.28%¶30-Jan-2024,\"1,234.50\",-2.00,-0.16%")]
    [InlineData("NSE", "\"Date \",\"series \",\"PREV. CLOSE \",\"ltp \",\"close \",\"vwap \",\"52W H \",\"VALUE \"¶"
        + "31-Jan-24,EQ,1,2,\"1,250.25\",3,4,\"12,34,567.50\"¶30-Jan-24,EQ,1,2,\"1,234.50\",3,4,\"1,34,567.50\"")]
    [InlineData("BSE", "Date,Open Price,Close Price,WAP,Spread Close-Open¶31-January-2024,1,1250.25,2,3¶30-January-2024,1,1234.5,2,3")]
    [InlineData(
        "MetaTrader 5", "<DATE>\t<OPEN>\t<CLOSE>\t<TICKVOL>\t<SPREAD>¶2024.01.30\t1.000\t1234.500\t5\t1¶2024.01.31\t1.000\t1250.250\t5\t1")]
    [InlineData("Binance",
        "1706572800000,1200,1240,1190,1234.5,9.5,1706659199999,1,2¶1706659200000,1234.5,1260,1230,1250.25,9.5,1706745599999,1,2")]
    [InlineData("CoinMarketCap",
        "timeOpen;timeClose;name;close;marketCap;timestamp¶\"2024-01-31T00:00:00.000Z\";\"2024-01-31T23:59:59.999Z\";\"2781\";1250.25;9;"
        + "\"2024-01-31T23:59:59.999Z\"¶"
        + "\"2024-01-30T00:00:00.000Z\";\"2024-01-30T23:59:59.999Z\";\"2781\";1234.5;9;\"2024-01-30T23:59:59.999Z\"")]
    [InlineData(
        "CoinGecko", "snapped_at,price,market_cap,total_volume¶2024-01-30 00:00:00 UTC,1234.5,1,2¶2024-01-31 00:00:00 UTC,1250.25,1,2")]
    [InlineData("TradingView", "time,open,close,Volume MA¶1706625000,1,1234.5,NaN¶1706711400,1,1250.25,NaN")]
    [InlineData("CRSP", "PERMNO,date,TICKER,PRC,RET¶10001,20240130,OLD,-1234.5,C¶10001,20240131,NEW,1250.25,0.0127")]
    [InlineData("Alpha Vantage", "date,4. close,5. adjusted close¶2024-01-31,1,1250.25¶2024-01-30,1,1234.5")]
    [InlineData("quantmod", "\"SPY.Open\" \"SPY.Close\" \"SPY.Adjusted\"¶\"2024-01-30\" 1 2 1234.5¶\"2024-01-31\" 1 2 1250.25")]
    [InlineData("pandas", ",Date,SPY¶0,2024-01-30 00:00:00-05:00,1234.5¶1,2024-01-31 00:00:00-05:00,1250.25¶2,2024-02-01 00:00:00-05:00,")]
    [InlineData("aligned text", "Title:  An index¶¶DATE         VALUE¶2024-01-30  1234.50¶2024-01-31  1250.25")]
    [InlineData("Swiss", "sep=;¶Datum;Schlusskurs¶Di, 30. Januar 2024;CHF 1'234.50¶Mi, 31. Januar 2024;CHF 1’250.25")]
    [InlineData("joined files", "Date,Close¶2024-01-30,1234.5¶\uFEFFDate,Close¶2024-01-30,1234.50¶2024-01-31,1250.25¶Total,2484.75")]
    [InlineData("Nikkei", "Date of Data,Close,Close(Net Total Return Index)¶2024/01/30,1234.5,1¶2024/01/31,1250.25,2")]
    [InlineData("two-digit years first", "날짜,종가¶24.01.30,1234.5¶24.01.31,1250.25")]
    [InlineData("a note of two lines", "Date,Note,Close¶2024-01-30,\"a¶b\",1234.5¶2024-01-31,,1250.25")]
    [InlineData("Yahoo Germany", "Datum;Schluss*;Berichtigter Kurs**¶31.01.2024;2;1250,25¶30.01.2024;2;1234,5")]
    [InlineData("Yahoo Spain", "Fecha,Cierre*,Cierre ajus.**¶31 ene 2024,2,1250.25¶30 ene 2024,2,1234.5")]
    [InlineData("two scripts", "日期Date,开盘Open,收盘Close,涨跌Change¶20240130,1,1234.5,1¶20240131,1,1250.25,1")]
    [InlineData("Google Sheets", "Date,Close¶30/01/2024 16.00.00,\"1234,5\"¶31/01/2024 16.00.00,\"1250,25\"")]
    [InlineData("Euronext", "From 2024-01-01 to 2024-01-31¶FR0003500008¶Date;Last;Close¶31/01/2024;3000.5;1250.25¶30/01/2024;3000.5;1234.5")]
    [InlineData("a numeric ticker", "Date,7203¶2024-01-30,1234.5¶2024-01-31,1250.25")]
    [InlineData("an unknown language", "Päivä,Avaus,Ylin,Alin,Päätös¶30.1.2024,1200,1240,1190,1234.5¶31.1.2024,1234,1260,1230,1250.25")]
    public void APublishersLayoutIsReadWithNoOptions(string publisher, string text) =>
        Show(Prices(text).Closes).Should().Be(Expected, publisher);

    [Theory]
    [InlineData(1252, "Date;Quantité;Clôture", "1\u00A0234,5 €")]
    [InlineData(932, "日付;始値;終値", "1234.5")]
    [InlineData(936, "日期;开盘价;收盘价", "1234.5")]
    [InlineData(949, "일자;시가;종가", "1234.5")]
    [InlineData(950, "日期;開盤價;收盤價", "1234.5")]
    [InlineData(1251, "Дата;Открытие;Закрытие", "1234,5")]
    [InlineData(1250, "Data;Najwyższy;Zamknięcie", "1234,5")]
    [InlineData(1254, "Tarih;Açılış;Kapanış", "1234,5")]
    [InlineData(1200, "Date;Open;Close", "1234.5")]
    [InlineData(1201, "Date;Open;Close", "1234.5")]
    public void AnEncodingWithoutAMarkIsFound(int page, string header, string price)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);

        var file = PriceFile.Read(new MemoryStream(encoding.GetBytes($"{header}\r\n2024-01-30;1;{price}\r\n")));

        (file.Column, Show(file.Closes)).Should().Be((header.Split(';')[2], "2024-01-30=1234.5"));
    }

    [Fact]
    public void TheCloseOfAFileWithoutNamesIsToldFromTheOpenByContinuity()
    {
        var random = new Random(1);
        double[] path = [.. Enumerable.Range(0, 41).Select(_ => (double)random.Next(100, 120))];
        var lines = Enumerable.Range(0, 40).Select(i =>
            FormattableString.Invariant($"{new DateOnly(2024, 1, 1).AddDays(i):O},{path[i + 1]},125,95,{path[i]}"));

        Prices(string.Join('¶', lines.Reverse())).Closes.Values.Should().Equal(path[1..]);
    }

    [Fact]
    public void TheReportSaysWhatWasChosenAndSkipped()
    {
        var file = Prices("An index¶¶Datum;Schluss¶31.01.2024;1.250,25¶30.01.2024;null¶29.01.2024;0¶26.01.2024;1.200,5¶Quelle: Börse");

        file.Report.Choices.Should().Contain(new Dictionary<string, string>
        {
            ["Separator"] = ";",
            ["HeaderLine"] = "3",
            ["DateColumn"] = "Datum",
            ["DateOrder"] = "DayMonthYear",
            ["PriceColumn"] = "Schluss",
            ["DecimalSeparator"] = ",",
        });
        file.Report.Skipped.Select(skipped => (skipped.Reason, skipped.FirstLines.Single())).Should().BeEquivalentTo(
            [("above the table", 1L), ("empty", 2L), ("no price", 5L), ("price of zero or less", 6L), ("below the table", 8L)]);
        file.ToString().Should().Contain("newest first").And.Contain("2024-01-26  1200.5");
    }
}
