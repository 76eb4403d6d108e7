namespace VolatilityModels;

/// <summary>A fit whose measurement equations have residuals, for diagnostics that know no model.</summary>
internal interface IMeasurementResiduals
{
    /// <summary>Each realized measure's standardized errors, by its name.</summary>
    IReadOnlyDictionary<string, Series> MeasurementResiduals { get; }
}
