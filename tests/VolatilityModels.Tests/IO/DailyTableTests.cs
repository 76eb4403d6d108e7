using System.IO.Compression;
using VolatilityModels.IO;
using static VolatilityModels.Tests.IO.Files;

namespace VolatilityModels.Tests.IO;

public sealed class DailyTableTests
{
    private static readonly object[][] Sheet = [["Date", "Close"], [new DateTime(2024, 1, 31), 1.234], [new DateTime(2024, 1, 30), 1.235]];

    [Fact]
    public void EmptyCellsAreNaNAndABadColumnHindersOnlyItself()
    {
        var table = DailyTable.Read(Text("date,RV5,vix,bv,note¶2024-01-29,1e-4,,1,a¶2024-01-30,2e-4,N/A,oops,b¶2024-01-31,3e-4,14.5,2,c"));

        table.Columns.Should().Equal("RV5", "vix", "bv");
        Show(table["rv5"]).Should().Be("2024-01-29=0.0001 2024-01-30=0.0002 2024-01-31=0.0003");
        table.Values("vix").Should().Equal(double.NaN, double.NaN, 14.5);
        Refused(() => table["bv"], "*line 3*'oops'*");
        Refused(() => table["rk"], "*no column 'rk'*'RV5', 'vix', 'bv'*");
    }

    [Theory]
    [InlineData("return¶0.5¶-1.25¶NA¶2")]
    [InlineData("0.5¶-1.25¶NA¶2")]
    [InlineData("Rendite¶0,5¶-1,25¶NA¶2")]
    [InlineData("Daily returns¶¶return,count¶(%),(n)¶0.5,1¶-1.25,1¶,1¶2,1¶Total,4")]
    public void ATableNeedsNoDates(string text)
    {
        var table = DailyTable.Read(Text(text));

        table.Dates.Should().BeNull();
        table.Values(table.Columns[0]).Should().Equal(0.5, -1.25, double.NaN, 2);
        Refused(() => table[table.Columns[0]], "*no dates*");
    }

    [Fact]
    public void ADamagedFirstValueIsNotTakenForTheHeader() =>
        Refused(() => DailyTable.Read(Text("return¶about 0.5¶-1.25¶2")).Values("return"), "*line 2*'about 0.5'*");

    [Fact]
    public void ASeriesMayOpenWithYearsOfEmptyRows()
    {
        var rows = Enumerable.Range(0, 1500)
            .Select(i => FormattableString.Invariant($"{new DateOnly(2000, 1, 1).AddDays(i):O},{(i < 1400 ? "." : "5")}"));

        DailyTable.Read(Text($"date,vix¶{string.Join('¶', rows)}")).Values("vix").Select(double.IsNaN)
            .Should().Equal(Enumerable.Range(0, 1500).Select(i => i < 1400));
    }

    [Fact]
    public void ALongTableIsReadOneSymbolAtATimeWithDatesAsWritten()
    {
        const string Long =
            ",Symbol,rv5¶2022-06-27 00:00:00+01:00,.N225,1¶2022-06-28 00:00:00+01:00,.N225,2¶2022-06-27 00:00:00+01:00,.SPX,3";

        Show(DailyTable.Read(Text(Long), new() { Symbol = ".N225" })["rv5"]).Should().Be("2022-06-27=1 2022-06-28=2");
        Refused(() => DailyTable.Read(Text(Long)), "*line 4*Symbol*'.N225', '.SPX'*");
        Refused(() => DailyTable.Read(Text(Long), new() { Symbol = "DAX" }), "*'DAX'*'.N225', '.SPX'*");
    }

    [Fact]
    public void AWorkbookGivesItsOneTableAndItsNumbersAreNeverAmbiguous()
    {
        var file = PriceFile.Read(Workbook(("Notes", [["Rows", 2.0]]), ("Data", Sheet)));

        Show(file.Closes).Should().Be("2024-01-30=1.235 2024-01-31=1.234");
        file.Report.Choices["Sheet"].Should().Be("Data");
    }

    [Fact]
    public void SeveralSheetsOfDataNeedAChoice()
    {
        Refused(() => PriceFile.Read(Workbook(("A", Sheet), ("B", Sheet))), "*ReadOptions.Sheet*'A', 'B'*");
        Refused(() => PriceFile.Read(Workbook(("A", Sheet)), new() { Sheet = "C" }), "*no sheet 'C'*'A'*");
        PriceFile.Read(Workbook(("A", Sheet), ("B", Sheet[..2])), new() { Sheet = "b" }).Closes.Count.Should().Be(1);
    }

    [Fact]
    public void AWorkbookThatClaimsToUnpackPastTheLimitIsRefused()
    {
        byte[] bytes = Workbook(("A", Sheet)).ToArray();
        const int UnpackedSizeInDirectoryEntry = 24;
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\x01\x02"u8) + UnpackedSizeInDirectoryEntry), int.MaxValue);

        Refused(() => PriceFile.Read(new MemoryStream(bytes)), "*limit of 1 GB*");
    }

    [Fact]
    public void ACompressedFileIsUnpacked()
    {
        const string Csv = "Date,Close\n2024-01-30,10\n";
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            Text(Csv).CopyTo(gzip);
        }

        packed.Position = 0;
        Show(PriceFile.Read(packed).Closes).Should().Be("2024-01-30=10");
        for (int length = 2; length < packed.Length; length++)
        {
            Refused(() => PriceFile.Read(new MemoryStream(packed.ToArray(), 0, length)), "*cut short*");
        }

        Show(PriceFile.Read(Zip(("a.csv", Csv))).Closes).Should().Be("2024-01-30=10");
        Refused(() => PriceFile.Read(Zip(("a.csv", Csv), ("b.csv", Csv))), "*archive of 'a.csv', 'b.csv'*");
    }
}
