using System.Numerics.Tensors;

namespace VolatilityModels.Evaluation;

/// <summary>The sequence of tests behind a model confidence set. Each step is a column and the p-value of the test that removes it.</summary>
internal static class Elimination
{
    public static (int Column, double PValue)[] ByRange(BootstrapMeans sample, CancellationToken cancellation)
    {
        int count = sample.Means.Length;
        double[] pair = new double[sample.Deviations[0].Length], largest = new double[pair.Length];
        List<(double Statistic, int Worse, int Better)> gaps = [];
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < i; j++)
            {
                double statistic = Studentize(i, j);
                gaps.Add(statistic >= 0 ? (statistic, i, j) : (-statistic, j, i));
            }
        }

        // A pair's statistic does not depend on which others remain, so the order of elimination is known before any test.
        List<(int Column, double Statistic)> order = [];
        bool[] removed = new bool[count];
        foreach (var (statistic, worse, better) in gaps.OrderByDescending(gap => gap.Statistic))
        {
            if (!removed[worse] && !removed[better])
            {
                removed[worse] = true;
                order.Add((worse, statistic));
            }
        }

        order.Add((Array.IndexOf(removed, false), 0));

        // Adding the models back from the best visits each pair once, where testing from the worst would visit it at every step.
        var steps = new (int Column, double PValue)[count];
        for (int step = count - 1; step >= 0; step--)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int later = step + 1; later < count; later++)
            {
                Studentize(order[step].Column, order[later].Column);
                TensorPrimitives.Abs<double>(pair, pair);
                TensorPrimitives.Max<double>(largest, pair, largest);
            }

            steps[step] = (order[step].Column, BootstrapMeans.PValue(order[step].Statistic, largest));
        }

        return steps;

        double Studentize(int i, int j)
        {
            TensorPrimitives.Subtract<double>(sample.Deviations[i], sample.Deviations[j], pair);
            return BootstrapMeans.Studentize(sample.Means[i] - sample.Means[j], pair, sample.Sizes[i] + sample.Sizes[j]);
        }
    }

    public static (int Column, double PValue)[] ByMax(BootstrapMeans sample, CancellationToken cancellation)
    {
        int draws = sample.Deviations[0].Length;
        double[] average = new double[draws], excess = new double[draws], largest = new double[draws];
        List<int> remaining = [.. Enumerable.Range(0, sample.Means.Length)];
        List<(int Column, double PValue)> steps = [];
        while (remaining.Count > 1)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(average);
            Array.Clear(largest);
            remaining.ForEach(column => TensorPrimitives.MultiplyAdd<double>(sample.Deviations[column], 1.0 / remaining.Count, average, average));
            double mean = remaining.Average(column => sample.Means[column]), size = remaining.Average(column => sample.Sizes[column]);
            (int Column, double Statistic) worst = (0, double.NegativeInfinity);
            foreach (int column in remaining)
            {
                TensorPrimitives.Subtract<double>(sample.Deviations[column], average, excess);
                double statistic = BootstrapMeans.Studentize(sample.Means[column] - mean, excess, sample.Sizes[column] + size);
                TensorPrimitives.Max<double>(largest, excess, largest);
                worst = statistic >= worst.Statistic ? (column, statistic) : worst;
            }

            steps.Add((worst.Column, BootstrapMeans.PValue(worst.Statistic, largest)));
            remaining.Remove(worst.Column);
        }

        return [.. steps, (remaining[0], 1)];
    }
}
