using System.Diagnostics;
using VolatilityModels.Evaluation;
using VolatilityModels.Models;
using VolatilityModels.Pricing;

namespace VolatilityModels.Benchmarks;

/// <summary>
/// Hansen, Huang, Tong and Wang's out-of-sample study of the VIX, 2007 to 2018, with a refit every 22 days, beside their table 5.
/// </summary>
internal sealed class VixStudyComparison : IComparison
{
    private const string File = "spx_study.csv";

    public string Name => "vix-study";

    public void Run()
    {
        var data = SharedData.Market(File, "return_oc", ReturnUnit.Decimal, "rv_cc")
            .WithVolatilityIndex(SharedData.Column(File, "vix")).Between(new(2004, 1, 6));
        (VixModel Model, string Paper)[] entries =
        [
            (new(new RealizedEgarch()) { Name = "Realized EGARCH" }, "2.870 3.975 3.271"),
            (new(new Egarch()) { Name = "EGARCH" }, "3.259 5.420 5.154"),
            (new(new Garch()) { Name = "GARCH" }, "3.278 5.378 4.961"),
            (new(new HestonNandi()) { Name = "Heston-Nandi" }, "4.298 5.387 5.856"),
            (new(new HestonNandi()) { Name = "Heston-Nandi, vd", DiscountFactor = DiscountFactor.VarianceDependent }, "3.903 4.668 5.360"),
        ];
        var clock = Stopwatch.StartNew();
        var study = new RollingStudy { Window = 750, RefitEvery = 22 }.RunPricing([.. entries.Select(entry => entry.Model)], data);
        Console.WriteLine($"{clock.Elapsed.TotalSeconds:F1} s on {Environment.ProcessorCount} cores\n{study}\n");
        Console.WriteLine("RMSE of the index, the premium and the volatility");
        foreach (var (model, paper) in entries)
        {
            var errors = Enum.GetValues<PricingQuantity>().Select(quantity => $"{study.Errors(model.Name, quantity).Rmse:F3}");
            Console.WriteLine($"{model.Name,-18}{string.Join(' ', errors)}   paper {paper}");
        }
    }
}
