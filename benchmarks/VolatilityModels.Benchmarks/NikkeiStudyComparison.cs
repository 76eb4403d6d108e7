using System.Diagnostics;
using System.Globalization;
using VolatilityModels.Distributions;
using VolatilityModels.Evaluation;
using VolatilityModels.Models;

namespace VolatilityModels.Benchmarks;

/// <summary>
/// Watanabe and Nakajima's horse race, on Oxford-Man's measures in place of their own: 922 daily refits of eight models. It takes minutes;
/// set <c>NIKKEI_FORECASTS</c> to run only that many of the first forecasts.
/// </summary>
internal sealed class NikkeiStudyComparison : IComparison
{
    private const int Window = 1000;
    private const int Forecasts = 922;

    public string Name => "nikkei-study";

    public void Run()
    {
        int forecasts = int.Parse(Environment.GetEnvironmentVariable("NIKKEI_FORECASTS") ?? $"{Forecasts}", CultureInfo.InvariantCulture);
        var data = SharedData.Market("nikkei_study.csv", "return_cc", ReturnUnit.Percent, "rv5", "rk_th2")
            .Between(new(2013, 11, 14))[..(Window + forecasts)];
        var entries = Entries();
        var clock = Stopwatch.StartNew();
        var study = new RollingStudy { Window = Window }.Run([.. entries.Select(entry => entry.Model)], data);
        double seconds = clock.Elapsed.TotalSeconds;

        Console.WriteLine(study);
        foreach (var (measure, paper, column) in new[] { ("rv5", "30-minute RV", 0), ("rk_th2", "realized kernel", 1) })
        {
            var judged = study.WithProxy(VarianceProxy.Realized(measure));
            var (mse, qlike) = (judged.ModelConfidenceSet(Loss.Mse), judged.ModelConfidenceSet(Loss.Qlike));
            Console.WriteLine(
                $"\nProxy {measure}, beside the paper's table 5 for its {paper} and all {Forecasts} days. * is outside the 90% set.");
            Console.WriteLine($"{"model",-18}{"MSE",9}{"p",7}{"paper",9}{"QLIKE",9}{"p",7}{"paper",9}");
            foreach (var (model, paperMse, paperQlike) in entries)
            {
                Console.WriteLine(
                    $"{model.Name,-18}{Cells(mse[model.Name])}{paperMse[column],9}{Cells(qlike[model.Name])}{paperQlike[column],9}");
            }
        }

        Console.WriteLine($"\n{study.WithProxy(VarianceProxy.Realized("rk_th2")).Losses(Loss.Qlike).Pairwise()}\n");
        double megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.WriteLine($"{forecasts} forecasts in {seconds:F1} s on {Environment.ProcessorCount} cores; peak memory {megabytes:F0} MB");
        foreach (var model in entries.Select(entry => entry.Model).OfType<Precise>())
        {
            Console.WriteLine(
                $"{model.Name}: largest Monte Carlo error of a forecast {model.LargestError:P2}; {model.Reruns} chains run again, longer");
        }

        static string Cells(ConfidenceSetRow row) => $"{row.MeanLoss,8:F4}{(row.PValue < 0.10 ? '*' : ' ')}{row.PValue,7:F3}";
    }

    /// <summary>The models, with the paper's MSE and QLIKE against each of its two proxies.</summary>
    private static (IVolatilityModel Model, string[] Mse, string[] Qlike)[] Entries()
    {
        var (zero, t) = (MeanEquation.Zero, Innovation.StudentT);
        return
        [
            (new Egarch { Name = "EGARCH-t", Shock = EgarchShock.Quadratic, Mean = zero, Innovations = t, Start = VarianceStart.Unconditional },
                ["17.2882", "8.9115"], ["1.1079*", "1.1584*"]),
            (new Precise(new StochasticVolatility { Name = "SV-t", Mean = zero, Innovations = t, Chains = 1, Draws = 1500 }),
                ["17.4268", "8.9323"], ["1.0936 ", "1.1489*"]),
            (Har("rv5"), ["16.4735", "6.7064"], ["1.0345 ", "1.0796 "]),
            (Har("rk_th2"), ["15.5650", "6.2098"], ["1.0319 ", "1.0796 "]),
            (Regarch("rv5"), ["15.0913", "6.3513"], ["1.0409 ", "1.0791 "]),
            (Regarch("rk_th2"), ["14.7369", "6.1854"], ["1.0363 ", "1.0772 "]),
            (Rsv("rv5"), ["15.6916", "6.6814"], ["1.0349 ", "1.0774 "]),
            (Rsv("rk_th2"), ["15.3874", "6.4641"], ["1.0323 ", "1.0776 "]),
        ];

        Har Har(string measure) => new() { Name = $"HAR {measure}", Measure = measure, Leverage = true, MaxHorizon = 1 };

        RealizedEgarch Regarch(string measure) =>
            new RealizedEgarch { Measures = [measure], Mean = zero, Innovations = t, Start = VarianceStart.Unconditional }
                .Fix("phi", 1) with
            { Name = $"REGARCH-t {measure}" };

        Precise Rsv(string measure) =>
            new(new RealizedSv { Name = $"RSV-t {measure}", Measure = measure, Mean = zero, Innovations = t, Chains = 1, Draws = 500 });
    }

    /// <summary>A short chain, run again at twice the length until its forecast's Monte Carlo error is under 2%, or 16 times the draws.</summary>
    private sealed class Precise(SvModel model) : IVolatilityModel
    {
        private readonly Lock _gate = new();

        public string Name => model.Name;

        public double LargestError { get; private set; }

        public int Reruns { get; private set; }

        public IVolatilityFit Fit(MarketData data) => Fit(data, new());

        public IVolatilityFit Fit(MarketData data, FitOptions options)
        {
            for (int reruns = 0; ; reruns++)
            {
                // A seed for each day, so that the errors of neighboring forecasts are independent.
                var fit = (model with { Draws = model.Draws << reruns, Seed = data.Dates![^1].DayNumber }).Fit(data, options);
                var forecast = fit.Forecast(1);
                double error = forecast.MonteCarloErrors[0] / forecast.Variances[0];
                if (error < 0.02 || reruns == 4)
                {
                    lock (_gate)
                    {
                        (LargestError, Reruns) = (Math.Max(LargestError, error), Reruns + reruns);
                    }

                    return fit;
                }
            }
        }
    }
}
