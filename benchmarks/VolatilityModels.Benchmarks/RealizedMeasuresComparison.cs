using System.Runtime.CompilerServices;
using VolatilityModels.Numerics;
using VolatilityModels.Realized;

namespace VolatilityModels.Benchmarks;

/// <summary>RV, BV and the Parzen kernel on a day of one-second returns, against plain scalar loops.</summary>
internal sealed class RealizedMeasuresComparison : IComparison
{
    private const int Bandwidth = 30;

    public string Name => "realized-measures";

    public void Run()
    {
        double[] returns = new double[23_400];
        new RandomStream(1).FillNormal(returns);
        Compare("RV, 23,400 returns", () => RealizedMeasures.Variance(returns), () => Autocovariance(returns, 0));
        Compare("BV, 23,400 returns", () => RealizedMeasures.BipowerVariation(returns), () => Bipower(returns));
        Compare($"Parzen kernel, 23,400 returns, H = {Bandwidth}", () => RealizedMeasures.Kernel(returns, Bandwidth), () => Parzen(returns));
    }

    private static void Compare(string work, Func<double> library, Func<double> loop)
    {
        if (Math.Abs(library() / loop() - 1) > 1e-10)
        {
            throw new InvalidOperationException($"{work}: the library gives {library()} and the loop {loop()}.");
        }

        Timing.Print(work, Timing.Median(() => library(), 0.5), "scalar loop", Timing.Median(() => loop(), 0.5));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Autocovariance(double[] returns, int lag)
    {
        double sum = 0;
        for (int i = lag; i < returns.Length; i++)
        {
            sum += returns[i] * returns[i - lag];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Bipower(double[] returns)
    {
        double sum = 0;
        for (int i = 1; i < returns.Length; i++)
        {
            sum += Math.Abs(returns[i] * returns[i - 1]);
        }

        return Math.PI / 2 * sum * returns.Length / (returns.Length - 1);
    }

    private static double Parzen(double[] returns)
    {
        double sum = Autocovariance(returns, 0);
        for (int lag = 1; lag <= Bandwidth; lag++)
        {
            double x = lag / (Bandwidth + 1.0);
            sum += 2 * (x <= 0.5 ? 1 - 6 * x * x + 6 * x * x * x : 2 * Math.Pow(1 - x, 3)) * Autocovariance(returns, lag);
        }

        return sum;
    }
}
