namespace VolatilityModels;

/// <summary>An immutable specification that can be fitted to data. A model of your own needs only the name and the plain fit.</summary>
public interface IVolatilityModel
{
    /// <summary>What tables and studies call the model.</summary>
    string Name { get; }

    /// <summary>Estimates the model on all of <paramref name="data"/>.</summary>
    /// <exception cref="VolatilityDataException">The data is too short, has no variance, or lacks a series that the model needs.</exception>
    IVolatilityFit Fit(MarketData data);

    /// <summary>Estimates the model with a warm start, progress or cancellation. Unless implemented, the options are not used.</summary>
    IVolatilityFit Fit(MarketData data, FitOptions options) => Fit(data);
}
