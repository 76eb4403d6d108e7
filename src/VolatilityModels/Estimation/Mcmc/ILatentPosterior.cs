namespace VolatilityModels.Estimation;

/// <summary>
/// A posterior over a few unconstrained parameters and many latent values, written so that the latter are nearly standard normal.
/// </summary>
/// <remarks>It holds working memory, so each chain needs its own.</remarks>
internal interface ILatentPosterior
{
    int LatentCount { get; }

    /// <summary>
    /// Redefines the latent values so that they are closest to standard normal near these parameters. Only a warm-up may do this.
    /// </summary>
    void Recenter(ReadOnlySpan<double> parameters);

    void SetParameters(ReadOnlySpan<double> parameters);

    /// <summary>The exact log density at the parameters last set, up to a constant; never NaN.</summary>
    /// <param name="latent">The latent values.</param>
    /// <param name="gradient">Receives the derivatives in the latent values, unless it is empty.</param>
    double LogDensity(ReadOnlySpan<double> latent, Span<double> gradient);
}
