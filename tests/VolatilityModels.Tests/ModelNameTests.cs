using VolatilityModels.Estimation;
using VolatilityModels.Evaluation;
using VolatilityModels.Models;
using VolatilityModels.Pricing;

namespace VolatilityModels.Tests;

public sealed class ModelNameTests
{
    [Fact]
    public void EveryModelRefusesABlankNameInTheSameWords()
    {
        Func<object>[] models =
        [
            () => new Garch { Name = " " },
            () => new Har { Name = " " },
            () => new RealizedSv { Name = " " },
            () => new VixModel(new Garch()) { Name = " " },
            () => new ForecastCombination(new Garch(), new Gjr()) { Name = " " },
            () => new Ols { Name = " " },
            () => new TimeVaryingRegression { Name = " " },
        ];

        models.Should().AllSatisfy(create => create.Should().Throw<ArgumentException>().WithMessage("A model's name cannot be blank*"));
    }
}
