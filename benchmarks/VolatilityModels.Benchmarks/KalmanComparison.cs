using System.Diagnostics;
using VolatilityModels.Estimation;
using VolatilityModels.Numerics;

namespace VolatilityModels.Benchmarks;

/// <summary>The time-varying regression against a plain matrix filter with finite differences, under the same optimizer.</summary>
internal sealed class KalmanComparison : IComparison
{
    private const int Rows = 14_455;

    public string Name => "kalman";

    public void Run()
    {
        var (y, regressors) = Simulate(Rows);
        var problem = new KalmanProblem(new(), y, regressors);
        var coordinates = problem.Coordinates;
        double[] start = KalmanSearch.Start(coordinates, problem.LeastSquares, 0.3);
        var library = new KalmanLikelihood(problem.Filter) { Coordinates = coordinates };
        Maximum Climb(ILikelihood likelihood) => Maximizer.Maximize(likelihood, coordinates.Bounds, start).GetResult()!;

        long began = Stopwatch.GetTimestamp();
        var plain = Climb(new PlainMatrixFilter(y, regressors, coordinates));
        double plainSeconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        var own = Climb(library);
        Console.WriteLine($"log-likelihood {own.Value:F4} in {own.Evaluations} evaluations; plain {plain.Value:F4} in {plain.Evaluations}");
        Timing.Print("one climb with its Hessian, 6 x 14,455", Timing.Median(() => Climb(library), 0.5), "plain filter", plainSeconds);
        double whole = Timing.Median(() => new TimeVaryingRegression().Fit(y, regressors), 1);
        Timing.Print("whole fit: three starts, scan, smoother and bands", whole, "one plain climb", plainSeconds);

        foreach (int rows in new[] { Rows / 4, Rows, 4 * Rows })
        {
            (y, regressors) = Simulate(rows);
            var likelihood = new KalmanLikelihood(new KalmanProblem(new(), y, regressors).Filter) { Coordinates = coordinates };
            double[] gradient = new double[start.Length];
            double seconds = Timing.Median(() => likelihood.Evaluate(start, gradient, []), 0.2);
            long before = GC.GetAllocatedBytesForCurrentThread();
            likelihood.Evaluate(start, gradient, []);
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            double fit = Timing.Median(() => new TimeVaryingRegression().Fit(y, regressors), 0);
            Console.WriteLine(
                $"{rows,6} rows: value and gradient {seconds / rows * 1e9:F0} ns a row and {bytes} bytes in all; fit {fit / rows * 1e6:F1} us a row");
        }
    }

    /// <summary>Shibata's five-minute estimates, on independent regressors of about the sizes in that study.</summary>
    private static (double[] Y, Regressor[] Regressors) Simulate(int rows)
    {
        double[] beta = [-0.011, 0.105, -0.030, -2.534, 0.086, -0.064], phi = [-0.341, 0.012, 0.120, 0.764, -0.239, 0.643];
        double[] shocks = [0.025, 0.157, 0.146, 1.817, 0.758, 0.178], sizes = [1, 0.6, 0.6, 0.14, 0.14, 0.14], state = new double[6];
        double[] y = new double[rows];
        double[][] x = [.. sizes.Select(_ => new double[rows])];
        var random = new RandomStream(1);
        for (int t = 0; t < rows; t++)
        {
            y[t] = Math.Sqrt(0.012) * random.NextNormal();
            for (int j = 0; j < 6; j++)
            {
                state[j] = phi[j] * state[j] + Math.Sqrt(shocks[j]) * random.NextNormal();
                x[j][t] = j == 0 ? 1 : sizes[j] * random.NextNormal();
                y[t] += x[j][t] * (beta[j] + state[j]);
            }
        }

        return (y, [.. x.Skip(1).Select((column, j) => new Regressor($"x{j + 1}", new(column)))]);
    }
}
