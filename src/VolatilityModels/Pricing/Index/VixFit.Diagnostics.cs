namespace VolatilityModels.Pricing;

// What diagnostics see of a fit, beyond its returns.
public sealed partial class VixFit : IMeasurementResiduals
{
    IReadOnlyDictionary<string, Series> IMeasurementResiduals.MeasurementResiduals => Physical.MeasurementResiduals;
}
