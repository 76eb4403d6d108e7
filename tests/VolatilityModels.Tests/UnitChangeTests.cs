namespace VolatilityModels.Tests;

public sealed class UnitChangeTests
{
    private static readonly DateOnly[] Days = [new(2024, 1, 2), new(2024, 1, 3)];

    [Theory]
    [InlineData(ReturnUnit.Decimal, ReturnUnit.Percent)]
    [InlineData(ReturnUnit.Percent, ReturnUnit.Decimal)]
    [InlineData(ReturnUnit.Percent, ReturnUnit.Percent)]
    public void ConvertedDataIsTheDataBuiltInThatUnit(ReturnUnit from, ReturnUnit to)
    {
        var (converted, expected) = (Built(from).ToUnit(to), Built(to));

        converted.Unit.Should().Be(to);
        converted.Dates.Should().Equal(Days);
        converted.RealizedMeasures.Select(measure => measure.Kind).Should().Equal(Enum.GetValues<MeasureKind>());
        Values(converted).ShouldBeRelativelyClose(Values(expected), 1e-14);
    }

    [Fact]
    public void WhatIsMissingStaysMissing()
    {
        var data = MarketData.FromReturns([1, 2], ReturnUnit.Percent).WithRealizedVariance([double.NaN, 4]).ToUnit(ReturnUnit.Decimal);

        data.RealizedMeasures[0].Values.Should().Equal(double.NaN, 0.0004);
        data.RiskFreeRate.Should().BeNull();
        data.Invoking(own => own.ToUnit((ReturnUnit)7)).Should().Throw<ArgumentException>();
    }

    [Fact]
    public void MapTransformsEachValueOfASlice() => new Series([1, 4, double.NaN, 9])[1..].Map(Math.Sqrt).Should().Equal(2, double.NaN, 3);

    private static double[] Values(MarketData data) =>
    [
        .. data.Returns, .. data.RealizedMeasures.SelectMany(measure => measure.Values), .. data.RiskFreeRate!, .. data.DividendYield!,
        .. data.VolatilityIndex!, .. data.Regressors[0].Values,
    ];

    private static MarketData Built(ReturnUnit unit)
    {
        var data = MarketData.FromPrices([100, 101, 99], unit, [new(2024, 1, 1), .. Days])
            .WithRiskFreeRate(5).WithDividendYield(2).WithVolatilityIndex([20, 21]).WithRegressor([3, 4], "volume");
        return Enum.GetValues<MeasureKind>().Aggregate(data, (own, kind) =>
            own.WithRealizedMeasure(data.Returns.Map(r => kind == MeasureKind.Quarticity ? r * r * r * r : r * r), kind.ToString(), kind));
    }
}
