using VolatilityModels.IO;

namespace VolatilityModels.Tests.IO;

public sealed class FigureTableTests
{
    private static readonly FigureTable Own = new("Mine", ["A", "<B>"], ("days", [250, double.NaN]), ("p-value", [1, 0.123456789]));

    [Fact]
    public void OwnFiguresPrintAndExportLikeAnyResult()
    {
        Own.ToMarkdown().Should().Be(
            "### Mine\n\n| figure | A | &lt;B&gt; |\n| :--- | ---: | ---: |\n| days | 250 | n/a |\n| p-value | 1.0000 | 0.1235 |\n");
        Own.ToCsv().Should().Be("figure,A,<B>\ndays,250,\np-value,1,0.123456789\n");
        Own.ToDataFrame()["<B>"][1].Should().Be(0.123456789);
        Own.ToHtml().Should().Contain("&lt;B&gt;");
    }

    [Fact]
    public void EachItemGetsAColumnWithItsOwnHeading() =>
        FigureTable.Of("Words", ["ab", "cde", "ab"], word => word, ("half", word => word.Length / 2.0)).ToCsv()
            .Should().Be("figure,ab,cde,ab (2)\nhalf,1,1.5,1\n");

    [Fact]
    public void ARowOfAnotherLengthAndATableWithoutColumnsAreRefused()
    {
        FluentActions.Invoking(() => new FigureTable("Mine", ["A"], ("bias", [1, 2]))).Should().Throw<ArgumentException>()
            .WithMessage("*'bias' has 2 figures for 1 columns*");
        FluentActions.Invoking(() => new FigureTable("Mine", [])).Should().Throw<ArgumentException>();
    }
}
