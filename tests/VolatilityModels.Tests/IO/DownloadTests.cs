using System.Globalization;
using VolatilityModels.IO;

namespace VolatilityModels.Tests.IO;

public sealed class DownloadTests
{
    [DataFact]
    public void EveryDownloadGivesItsExpectedValuesWithNoOptions()
    {
        string[][] files = [.. File.ReadLines(SharedData.PathOf("downloads/expected.csv")).Skip(1).Select(line => line.Split(','))];
        files.Should().HaveCountGreaterThan(10);
        foreach (string[] expected in files.Where(file => file[2] != "0"))
        {
            string path = SharedData.PathOf($"downloads/{expected[0]}");
            var prices = expected[1] == "rv5" ? null : PriceFile.Read(path);
            var series = prices?.Closes ?? DailyTable.Read(path)["rv5"];

            string actual = string.Create(
                CultureInfo.InvariantCulture, $"{prices?.Column ?? "rv5"},{series.Count},{series.Dates[0]:O},{series.Dates[^1]:O}");
            actual.Should().Be(string.Join(',', expected[1..5]), expected[0]);
            new[] { series.Values[0], series.Values[^1] }.Should()
                .Equal(expected[5..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)));
        }
    }

    [DataTheory]
    [InlineData("broken_dax_decimal_commas.csv", "*line 2*fields*header has 6*commas*")]
    [InlineData("oxford_man_n225_long.csv", "*No column holds closing prices*DailyTable*")]
    public void FilesWithoutUsablePricesAreRefused(string file, string message) =>
        FluentActions.Invoking(() => PriceFile.Read(SharedData.PathOf($"downloads/{file}"))).Should().Throw<VolatilityDataException>()
            .WithMessage(message);

    [DataTheory]
    [InlineData("spx_study.csv")]
    [InlineData("nikkei_study.csv")]
    [InlineData("dem2gbp.csv")]
    [InlineData("spy_realized_measures.csv")]
    [InlineData("tbill.csv")]
    public void EveryColumnOfACleanTableIsReadToTheBit(string file)
    {
        var table = DailyTable.Read(SharedData.PathOf(file));

        string[] names = File.ReadLines(SharedData.PathOf(file)).First().Split(',');
        table.Columns.Should().Equal(names.Except(["date"]));
        table.Dates?.ToArray().Should().Equal(SharedData.Dates(file));
        (table.Dates is null).Should().Be(!names.Contains("date"));
        table.Columns.Should().OnlyContain(name => table.Values(name).SequenceEqual(SharedData.Column(file, name, 1)));
    }
}
