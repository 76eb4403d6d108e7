using System.Numerics.Tensors;
using VolatilityModels.Estimation;

namespace VolatilityModels.Benchmarks;

/// <summary>The baseline: the joint likelihood of Realized EGARCH and the VIX as a plain scalar loop, with forward differences.</summary>
/// <remarks>It hoists the F_i out of the loop, as any careful programmer would. The data is decimal, with a quote on every day.</remarks>
internal sealed class ScalarVixLikelihood(ParameterSpace space, MarketData data, double firstVariance) : ILikelihood
{
    private readonly double[] _returns = data.Returns.ToArray();
    private readonly double[] _logMeasures = [.. data.RealizedMeasures[0].Values.Select(value => Math.Log(value))];
    private readonly double[] _quotes = data.VolatilityIndex!.ToArray();
    private readonly double[][] _daily = [.. Enumerable.Range(0, space.Free.Count + 1).Select(_ => new double[data.Count])];

    // Differences of differences need the wide steps that the Hessian takes along rough coordinates.
    public bool IsRough(int coordinate) => true;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> outerProduct)
    {
        const double Step = 1e-8;
        double[] moved = point.ToArray(), center = _daily[^1];
        Daily(moved, center);
        for (int i = 0; i < moved.Length; i++)
        {
            moved[i] += Step;
            Daily(moved, _daily[i]);
            (moved[i], gradient[i]) = (point[i], 0);
            for (int t = 0; t < center.Length; t++)
            {
                gradient[i] += _daily[i][t] = (_daily[i][t] - center[t]) / Step;
            }
        }

        for (int at = 0; at < outerProduct.Length; at++)
        {
            outerProduct[at] = TensorPrimitives.Dot<double>(_daily[at / moved.Length], _daily[at % moved.Length]);
        }

        return center.Sum();
    }

    private void Daily(double[] point, double[] terms)
    {
        space.Place(point, null);
        double[] p = [.. space.All.Select(parameter => parameter.Value.Value)];
        var (lambda, omega, beta, tau1, tau2, gamma, kappa, phi, delta1, delta2, sigma, xi, s) = (
            p[0],
            p[1],
            p[2],
            p[3],
            p[4],
            p[5],
            p[6],
            p[7],
            p[8],
            p[9],
            p[10],
            p[11],
            p[12]);
        double omegaQ = omega - tau1 * lambda + tau2 * lambda * lambda - gamma * sigma * xi, tau1Q = tau1 - 2 * tau2 * lambda;
        Span<double> decays = stackalloc double[22], logFactors = stackalloc double[22];
        decays[0] = 1;
        for (int k = 1; k < 22; k++)
        {
            double c = decays[k - 1], rest = 1 - 2 * c * tau2;
            logFactors[k] =
                logFactors[k - 1] + c * (omegaQ - tau2) - 0.5 * Math.Log(rest) + 0.5 * c * c * (tau1Q * tau1Q / rest + gamma * gamma * sigma * sigma);
            decays[k] = c * beta;
        }

        double g = Math.Log(firstVariance), constant = -1.5 * Math.Log(2 * Math.PI) - Math.Log(sigma * s);
        for (int t = 0; t < terms.Length; t++)
        {
            double volatility = Math.Exp(g / 2), z = _returns[t] / volatility - lambda + volatility / 2;
            double error = _logMeasures[t] - kappa - phi * g - delta1 * z - delta2 * (z * z - 1), today = g, sum = 0;
            g = omega + beta * g + tau1 * z + tau2 * (z * z - 1) + gamma * error;
            for (int k = 0; k < 22; k++)
            {
                sum += Math.Exp(decays[k] * g + logFactors[k]);
            }

            double gap = (100 * Math.Sqrt(252.0 / 22 * sum) - _quotes[t]) / s;
            terms[t] = constant - 0.5 * (today + z * z + error * error / (sigma * sigma) + gap * gap);
        }
    }
}
