using VolatilityModels.Numerics;

namespace VolatilityModels;

/// <summary>A model whose fits on one thread can share SIMD registers. Each gives what it would alone, to the bit.</summary>
internal interface ILockstepModel
{
    Resumable<IVolatilityFit> Fit(MarketData data, FitOptions options, Lockstep lockstep);

    /// <summary>The fit of any model, in lockstep if it can be.</summary>
    static Resumable<IVolatilityFit> FitAny(IVolatilityModel model, MarketData data, FitOptions options, Lockstep lockstep) =>
        model is ILockstepModel own ? own.Fit(data, options, lockstep) : new(model.Fit(data, options), null);
}
