using ScottPlot;
using VolatilityModels;
using VolatilityModels.Pricing;

namespace Replication;

/// <summary>Hansen, Huang, Tong and Wang's figures 1 and 2: the unconditional law of cumulative returns under P and Q.</summary>
internal static class CumulativeReturnCharts
{
    private const int Days = 250;

    public static void DrawCumulativeReturns(this Workspace work, IEnumerable<VixFit> fits, int paths)
    {
        List<(string Name, CumulativeReturnLaw Law)> laws = [];
        foreach (var fit in fits)
        {
            foreach (var (measure, letter) in new[] { (ProbabilityMeasure.Physical, "P"), (ProbabilityMeasure.RiskNeutral, "Q") })
            {
                string name = $"{fit.Model.Name} under {letter}";
                work.Step($"Cumulative returns of {name}");
                var law = fit.CumulativeReturns(measure, Days, paths, new SimulationOptions(Seed: 1) { Progress = work }, burnIn: 750);
                work.Warn(name, law.Warnings);
                laws.Add((name, law));
            }
        }

        work.Save("figure-1-moments", laws, each => each.Name, ((int[])[1, 22, 125, Days]).SelectMany(days =>
            new (string, Func<(string Name, CumulativeReturnLaw Law), double>)[]
            {
                ($"skewness, {days} days", each => each.Law.Skewness[days - 1]),
                ($"kurtosis, {days} days", each => each.Law.Kurtosis[days - 1]),
            }));
        Draw("figure-1-skewness", "Days", "Skewness", law => law.Skewness.Select((value, day) => new Coordinates(day + 1, value)));
        Draw("figure-1-kurtosis", "Days", "Kurtosis", law => law.Kurtosis.Select((value, day) => new Coordinates(day + 1, value)));
        Draw("figure-2-density-1-month", "Standardized return over 22 days", "Density", law => StandardizedDensity(law, 22));
        Draw("figure-2-density-6-months", "Standardized return over 125 days", "Density", law => StandardizedDensity(law, 125));

        void Draw(string file, string across, string up, Func<CumulativeReturnLaw, IEnumerable<Coordinates>> points)
        {
            using var plot = new Plot();
            laws.ForEach(each => plot.Add.ScatterLine(points(each.Law).ToArray()).LegendText = each.Name);
            plot.XLabel(across);
            plot.YLabel(up);
            plot.ShowLegend(Edge.Right);
            plot.SavePng(work.Output($"{file}.png"), 900, 460);
        }
    }

    private static IEnumerable<Coordinates> StandardizedDensity(CumulativeReturnLaw law, int days)
    {
        var (returns, densities) = law.Density(days);
        double mean = law.Means[days - 1], deviation = Math.Sqrt(law.Variances[days - 1]);
        return returns.Zip(densities, (r, density) => new Coordinates((r - mean) / deviation, density * deviation))
            .Where(point => Math.Abs(point.X) <= 5);
    }
}
