using MathNet.Numerics.Distributions;
using VolatilityModels.Distributions;
using VolatilityModels.Models;
using static VolatilityModels.Tests.Support.KnownModels;

namespace VolatilityModels.Tests.Models;

/// <summary>The models against their equations, written out here as plain loops.</summary>
[Trait("Category", "Engine")]
public class RecursionTests
{
    private static readonly MarketData Days = Data("realized-two")[..300];
    private static readonly double[] R = Days.Returns.ToArray();
    private static readonly double[][] LogX = [.. Days.RealizedMeasures.Select(measure => measure.Values.Select(x => Math.Log(x)).ToArray())];
    private static readonly double Backcast =
        Enumerable.Range(0, 75).Sum(i => Math.Pow(0.94, i) * Math.Pow(R[i] - R.Average(), 2)) * 0.06 / (1 - Math.Pow(0.94, 75));

    [Fact]
    public void HestonNandiWithARateAndAYield()
    {
        var fit = (Model("heston-nandi") with { Start = VarianceStart.Backcast }).Filter(
            Days.WithRiskFreeRate(5.04).WithDividendYield(2.52),
            Truth("heston-nandi"));
        double first = 0.01 + 0.8 * Backcast + 0.04 * (1 + 1.9 * 1.9 * Backcast);

        fit.ConditionalVariances.ShouldBeRelativelyClose(
            Run(first, (t, h) => 0.01 + 0.8 * h + 0.04 * Math.Pow((R[t] - 0.01 - 0.04 * h + h / 200) / Math.Sqrt(h) - 1.9 * Math.Sqrt(h), 2)), 1e-12);
        fit.ConditionalMeans.ShouldBeRelativelyClose(fit.ConditionalVariances.Select(h => 0.01 + 0.04 * h - h / 200), 1e-11);
    }

    [Fact]
    public void GjrAndAparchTakeTheirPresampleConventions()
    {
        new Gjr { Innovations = Innovation.SkewedT }
            .Filter(Days, Parse("mean=0.1 omega=0.03 alpha=0.03 gamma=0.1 beta=0.88 nu=6 skew=-0.5"))
            .ConditionalVariances.ShouldBeRelativelyClose(
                Run(0.03 + 0.96 * Backcast, (t, h) => 0.03 + (R[t] < 0.1 ? 0.13 : 0.03) * Math.Pow(R[t] - 0.1, 2) + 0.88 * h),
                1e-12);
        Model("aparch-t")
            .Filter(Days, Truth("aparch-t"))
            .ConditionalVariances.Select(h => Math.Pow(h, 0.75))
            .ShouldBeRelativelyClose(
                Run(0.03 + 0.97 * Math.Pow(Backcast, 0.75), (t, s) =>
                    0.03 + 0.08 * Math.Pow(Math.Abs(R[t] - 0.03) - 0.5 * (R[t] - 0.03), 1.5) + 0.89 * s),
                1e-12);
    }

    [Fact]
    public void RealizedGarchWithTwoLagsOfEach()
    {
        var fit = new RealizedGarch { ArchOrder = 2, GarchOrder = 2 }.Fix("beta2", 0.05).Filter(Days, Truth("realized21"));
        double level = Math.Log(Backcast);
        List<double> g = [level, level], x = [-0.3 + 1.05 * level, -0.3 + 1.05 * level, .. LogX[0]];
        for (int t = 2; t < R.Length + 2; t++)
        {
            g.Add(0.1 + 0.65 * g[t - 1] + 0.05 * g[t - 2] + 0.4 * x[t - 1] - 0.1 * x[t - 2]);
        }

        fit.ConditionalVariances.ShouldBeRelativelyClose(g.Skip(2).Select(Math.Exp), 1e-12);
        fit.Persistence.Should().BeApproximately(0.7 + 1.05 * 0.3, 1e-14);
    }

    [Fact]
    public void RealizedEgarchWithTwoMeasures()
    {
        var fit = Model("realized-two").Filter(Days, Truth("realized-two"));
        List<double> first = [], second = [], densities = [];
        double[] logs = Run(0.005 + 0.96 * Math.Log(Backcast), (t, g) =>
        {
            double z = (R[t] - 0.03) * Math.Exp(-g / 2);
            double u = (LogX[0][t] + 0.3 - 1.05 * g + 0.1 * z - 0.1 * (z * z - 1)) / 0.45,
                v = (LogX[1][t] + 0.1 - 0.95 * g + 0.05 * z - 0.15 * (z * z - 1)) / 0.55;
            first.Add(u);
            second.Add(v);
            densities.Add(Normal.PDFLn(0, 0.45, 0.45 * u) + Normal.PDFLn(0.6 * 0.55 * u, 0.8 * 0.55, 0.55 * v));
            return 0.005 + 0.96 * g - 0.1 * z + 0.04 * (z * z - 1) + 0.2 * 0.45 * u + 0.1 * 0.55 * v;
        });

        fit.ConditionalVariances.ShouldBeRelativelyClose(logs.Select(Math.Exp), 1e-12);
        fit.MeasurementResiduals["rv"].ShouldBeRelativelyClose(first, 1e-9);
        fit.MeasurementResiduals["rk"].ShouldBeRelativelyClose(second, 1e-9);
        fit.DailyLogLikelihood(LikelihoodTerms.Measures).ShouldBeRelativelyClose(densities, 1e-9);
        fit.LogLikelihoodOf(LikelihoodTerms.Returns)
            .ShouldBeRelativelyClose(R.Zip(logs, (r, g) => Normal.PDFLn(0.03, Math.Exp(g / 2), r)).Sum(), 1e-12);
    }

    [Fact]
    public void RealizedGarchIsARestrictedRealizedEgarch()
    {
        const string Shared = "mean=0.03 gamma=0.4 kappa=-0.3 phi=1.05 delta1=-0.1 delta2=0.1 sigma=0.45";
        var garch = new RealizedGarch().Filter(Days, Parse($"{Shared} omega=0.1 beta=0.55"));
        var egarch = new RealizedEgarch().Filter(Days, Parse($"{Shared} omega=-0.02 beta=0.97 tau1=-0.04 tau2=0.04"));

        garch.LogLikelihood.ShouldBeRelativelyClose(egarch.LogLikelihood, 1e-12);
        garch.Forecast(22).Variances.ShouldBeRelativelyClose(egarch.Forecast(22).Variances, 1e-12);
    }

    [Fact]
    public void TheNewsImpactCurveStartsAtTheUnconditionalLevel()
    {
        double[] shocks = [-3, -1, 0, 2];

        new Gjr().Filter(Days, Parse("mean=0 omega=0.1 alpha=0.05 gamma=0.1 beta=0.85")).NewsImpact(shocks)
            .ShouldBeRelativelyClose(shocks.Select(z => 0.1 + 2 * (0.85 + (z < 0 ? 0.15 : 0.05) * z * z)), 1e-12);
        Model("realized-two").Filter(Days, Truth("realized-two")).NewsImpact(shocks)
            .ShouldBeRelativelyClose(shocks.Select(z => Math.Exp(0.125 - 0.1 * z + 0.04 * (z * z - 1))), 1e-12);
    }

    private static double[] Run(double state, Func<int, double, double> next)
    {
        double[] states = new double[R.Length];
        for (int t = 0; t < states.Length; t++)
        {
            state = next(t, states[t] = state);
        }

        return states;
    }
}
