using VolatilityModels.Numerics;
using VolatilityModels.Realized;

namespace VolatilityModels.Tests.Realized;

/// <summary>Brownian prices of known variance, with optional noise.</summary>
internal static class SimulatedPrices
{
    public const double DailyVariance = 1e-4;

    public static readonly DateTimeOffset NewYorkOpen = new(2024, 1, 8, 9, 30, 0, TimeSpan.FromHours(-5));

    public static double[] Returns(RandomStream random, int count, double noiseVariance = 0)
    {
        double[] returns = new double[count], noise = new double[count + 1];
        random.FillNormal(returns);
        random.FillNormal(noise);
        for (int i = 0; i < count; i++)
        {
            returns[i] = Math.Sqrt(DailyVariance / count) * returns[i] + Math.Sqrt(noiseVariance) * (noise[i + 1] - noise[i]);
        }

        return returns;
    }

    /// <summary>Evenly spaced ticks from <paramref name="start"/>, one more than there are returns.</summary>
    public static Tick[] Ticks(DateTimeOffset start, TimeSpan spacing, double[] returns, double firstPrice = 100)
    {
        double price = firstPrice;
        return [new(start, price), .. returns.Select((step, i) => new Tick(start + (i + 1) * spacing, price *= Math.Exp(step)))];
    }

    /// <summary>Full New York days in winter, from 2024-01-08.</summary>
    public static IEnumerable<Tick> NewYorkDays(int days, int returnsPerDay = 390, double noiseVariance = 0) =>
        Enumerable.Range(0, days).SelectMany(day => Ticks(
            NewYorkOpen.AddDays(day), TimeSpan.FromHours(6.5) / returnsPerDay, Returns(new(1, day), returnsPerDay, noiseVariance)));
}
