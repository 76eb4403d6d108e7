using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace VolatilityModels.Diagnostics;

/// <summary>The distribution of the Dickey-Fuller t statistic for one series, by MacKinnon's published response surfaces.</summary>
internal static class MacKinnon
{
    /// <summary>The asymptotic p-value (MacKinnon 1994): Φ of one polynomial in the left tail and of another beyond it.</summary>
    public static double PValue(double statistic, UnitRootTrend trend)
    {
        // Outside (least, most) the polynomials turn back.
        (double Least, double Switch, double Most, double[] Small, double[] Large) surface = trend switch
        {
            UnitRootTrend.None => (-19.04, -1.04, double.PositiveInfinity, [0.6344, 1.2378, 0.032496], [0.4797, 0.93557, -0.06999, 0.033066]),
            UnitRootTrend.Constant => (-18.83, -1.61, 2.74, [2.1659, 1.4412, 0.038269], [1.7339, 0.93202, -0.12745, -0.010368]),
            _ => (-16.18, -2.89, 0.7, [3.2512, 1.6047, 0.049588], [2.5261, 0.61654, -0.37956, -0.060285]),
        };
        return statistic < surface.Least ? 0
            : statistic > surface.Most ? 1
            : Normal.CDF(0, 1, Polynomial.Evaluate(statistic, statistic <= surface.Switch ? surface.Small : surface.Large));
    }

    /// <summary>The critical values for a regression on so many rows (MacKinnon 2010; with no constant, 1996): cubics in 1/n.</summary>
    public static CriticalValues Critical(int rows, UnitRootTrend trend)
    {
        return trend switch
        {
            UnitRootTrend.None => new(
                At(-2.56574, -2.2358, -3.627), At(-1.94100, -0.2686, -3.365, 31.223), At(-1.61682, 0.2656, -2.714, 25.364)),
            UnitRootTrend.Constant => new(
                At(-3.43035, -6.5393, -16.786, -79.433), At(-2.86154, -2.8903, -4.234, -40.040), At(-2.56677, -1.5384, -2.809)),
            _ => new(
                At(-3.95877, -9.0531, -28.428, -134.155), At(-3.41049, -4.3904, -9.036, -45.374), At(-3.12705, -2.5856, -3.925, -22.380)),
        };

        double At(params double[] coefficients) => Polynomial.Evaluate(1.0 / rows, coefficients);
    }
}
