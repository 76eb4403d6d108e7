namespace VolatilityModels.Models;

// What diagnostics see of a fit, beyond its returns.
public sealed partial class GarchTypeFit : IMeasurementResiduals;
