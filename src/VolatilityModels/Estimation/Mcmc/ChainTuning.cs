namespace VolatilityModels.Estimation;

/// <summary>All that a warm-up learns. It says nothing of single days, so it serves any window with a similar posterior.</summary>
/// <param name="Center">The posterior mean of the unconstrained parameters.</param>
/// <param name="Covariance">Their covariance, row by row.</param>
/// <param name="StepSize">The Hamiltonian step.</param>
/// <param name="Reach">The boldness of a parameter proposal, from 0 (stay) to 1 (an independent draw).</param>
internal sealed record ChainTuning(double[] Center, double[] Covariance, double StepSize, double Reach)
{
    /// <summary>The tuning of chains that sampled one posterior.</summary>
    public static ChainTuning Pool(IReadOnlyList<ChainTuning> chains)
    {
        return new(
            Average(chain => chain.Center),
            Average(chain => chain.Covariance),
            chains.Average(chain => chain.StepSize),
            chains.Average(chain => chain.Reach));

        double[] Average(Func<ChainTuning, double[]> part) => [.. part(chains[0]).Select((_, i) => chains.Average(chain => part(chain)[i]))];
    }

    /// <summary>Uncorrelated parameters with the given deviations.</summary>
    public static ChainTuning Diagonal(double[] center, double[] deviations, double stepSize)
    {
        double[] covariance = new double[center.Length * center.Length];
        for (int i = 0; i < center.Length; i++)
        {
            covariance[i * center.Length + i] = deviations[i] * deviations[i];
        }

        return new([.. center], covariance, stepSize, 0.7);
    }

    /// <summary>
    /// The moments of new draws, with the present ones counted as <paramref name="weight"/> more, which keeps the covariance positive.
    /// </summary>
    public ChainTuning Learn(DrawMoments draws, double weight)
    {
        double total = draws.Count + weight, share = draws.Count / total;
        double[] shift = [.. draws.Mean.Zip(Center, (later, earlier) => later - earlier)];
        return this with
        {
            Center = [.. Center.Select((x, i) => x + share * shift[i])],
            Covariance = [.. Covariance.Select((c, at) =>
                (1 - share) * (c + share * shift[at / shift.Length] * shift[at % shift.Length]) + draws.Scatter[at] / total)],
        };
    }
}

/// <summary>The running mean and scatter matrix of draws, by Welford's rule.</summary>
internal sealed class DrawMoments(int dimension)
{
    public int Count { get; private set; }

    public double[] Mean { get; } = new double[dimension];

    public double[] Scatter { get; } = new double[dimension * dimension];

    public void Add(ReadOnlySpan<double> draw)
    {
        double share = 1.0 / ++Count;
        for (int i = 0; i < dimension; i++)
        {
            for (int j = 0; j < dimension; j++)
            {
                Scatter[i * dimension + j] += (1 - share) * (draw[i] - Mean[i]) * (draw[j] - Mean[j]);
            }
        }

        for (int i = 0; i < dimension; i++)
        {
            Mean[i] += share * (draw[i] - Mean[i]);
        }
    }
}
