using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>A rolling study's HAR refits, with one horizon and with 22.</summary>
internal sealed class HarComparison : IComparison
{
    private const int Windows = 922;

    public string Name => "har";

    public void Run()
    {
        var data = SharedData.Market("nikkei_study.csv", "return_cc", ReturnUnit.Percent, "rv5").Between(new(2013, 11, 14));
        foreach (int horizon in (int[])[1, 22])
        {
            var model = new Har { Leverage = true, MaxHorizon = horizon };
            double seconds = Timing.Median(() =>
            {
                for (int start = 0; start < Windows; start++)
                {
                    model.Fit(data.Slice(start, 1000)).Forecast(horizon);
                }
            });
            Console.WriteLine($"{Windows} fits and forecasts on 1,000 days, horizons to {horizon}: {seconds * 1e3:F1} ms");
        }
    }
}
