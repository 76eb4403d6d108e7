using VolatilityModels.Evaluation;
using VolatilityModels.Pricing;

namespace Replication;

/// <summary>Hansen, Huang, Tong and Wang's layout of pricing errors: a column for each model, and a block of rows for each quantity.</summary>
internal static class PricingTables
{
    private static readonly PricingQuantity[] Quantities = [PricingQuantity.Premium, PricingQuantity.Index, PricingQuantity.Volatility];

    // The paper's bandwidth of 42.
    private static readonly DifferenceTestOptions Parzen = new() { Kernel = LongRunKernel.Parzen, Lags = 41 };

    /// <summary>The fits' errors on their own days.</summary>
    public static void InSample(this Workspace work, string name, IEnumerable<VixFit> fits, MarketPremium market) => work.Save(
        name, fits, fit => fit.Model.Name,
        Quantities.SelectMany(quantity => Rows<VixFit>(quantity, fit => fit.ErrorsAgainst(market, quantity))));

    /// <summary>The study's errors in each period, with the Diebold-Mariano statistic of each model against the first.</summary>
    public static void OutOfSample(this Workspace work, string name, PricingStudyResult study)
    {
        (string, PricingStudyResult)[] periods =
            [("2007-2018", study), ("2007-2012", study.Between(null, new(2012, 12, 31))), ("2013-2018", study.Between(new(2013, 1, 1)))];
        foreach (var (period, part) in periods)
        {
            work.Save($"{name}-{period}", part.Models, model => model, Quantities.SelectMany(quantity =>
                Rows<string>(quantity, model => part.Errors(model, quantity))
                    .Prepend(($"{quantity} days", model => part.Errors(model, quantity).Count))
                    .Append(Test($"{quantity} DM, MSE", part.Losses(Loss.Mse, quantity)))
                    .Append(Test($"{quantity} DM, MAE", part.Losses(Loss.Mae, quantity)))));
        }

        static (string, Func<string, double>) Test(string label, LossTable losses) =>
            (label, model => ComparisonTests.DieboldMariano(losses[model], losses[losses.Models[0]], options: Parzen).Statistic);
    }

    private static (string, Func<T, double>)[] Rows<T>(PricingQuantity quantity, Func<T, ErrorStatistics> errors) =>
    [
        ($"{quantity} bias", item => errors(item).Bias),
        ($"{quantity} RMSE", item => errors(item).Rmse),
        ($"{quantity} MAE", item => errors(item).Mae),
    ];
}
