using VolatilityModels.Distributions;
using VolatilityModels.Numerics;

namespace VolatilityModels.Models;

/// <summary>What a recursion carries from day to day.</summary>
internal enum StateKind
{
    /// <summary>h.</summary>
    Variance,

    /// <summary>log h. The lag's coefficients must be those of log h, z, z² and |z|, in that order.</summary>
    LogVariance,

    /// <summary>h^(δ/2), with δ as the lag's last coefficient.</summary>
    Power,
}

/// <summary>A model's recursion, written once: what one day adds to the state of a later day.</summary>
/// <remarks>
/// The engine runs it on SIMD lanes and on dual numbers. It repeats it for each lag with that lag's four
/// coefficients, and adds the intercept and whatever is linear in log realized measures and regressors.
/// </remarks>
internal interface IStep
{
    static abstract StateKind State { get; }

    /// <summary>Whether <see cref="Next"/> reads the day's shock or volatility, which cost a root or an exponential.</summary>
    static virtual bool UsesShock => false;

    /// <summary>Whether the risk premium is λh rather than λ√h.</summary>
    static virtual bool PremiumIsInVariance => false;

    /// <summary><paramref name="rest"/> plus the day's contribution.</summary>
    static abstract T Next<T>(T rest, in Lag<T> lag, in Day<T> day)
        where T : struct, IReal<T>;

    /// <summary>The contribution's expectation given the day's state, as constant + slope·state.</summary>
    static abstract (Variable Constant, Variable Slope) Expect(ReadOnlySpan<Variable> lag, in ShockLaw shock);
}

/// <summary>A step's coefficients at one lag. Fields rather than a span, so that the JIT can keep each in a register.</summary>
internal struct Lag<T>
{
    public T First;
    public T Second;
    public T Third;
    public T Fourth;
}

/// <summary>One day, as a step sees it.</summary>
internal struct Day<T>
{
    public T State;

    /// <summary>e, the return less its mean.</summary>
    public T Residual;

    /// <summary>z = e/√h.</summary>
    public T Shock;

    /// <summary>√h.</summary>
    public T Volatility;
}
