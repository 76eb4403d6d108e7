namespace VolatilityModels.Models;

/// <summary>The conditional mean of the return.</summary>
public sealed record MeanEquation
{
    private MeanEquation(bool hasConstant, int order, bool hasPremium) => (HasConstant, Order, HasPremium) = (hasConstant, order, hasPremium);

    /// <summary>Zero.</summary>
    public static MeanEquation Zero { get; } = new(false, 0, false);

    /// <summary>The parameter <c>mean</c>.</summary>
    public static MeanEquation Constant { get; } = new(true, 0, false);

    /// <summary>
    /// r_f − q + λ√h − h/2, with the data's risk-free rate and dividend yield and the parameter <c>lambda</c>; in Heston and Nandi's
    /// model λh stands for λ√h. With percent returns the last term is h/200, so the unit does not change the model.
    /// </summary>
    public static MeanEquation RiskPremium { get; } = new(false, 0, true);

    internal bool HasConstant { get; }

    internal int Order { get; }

    internal bool HasPremium { get; }

    /// <summary>
    /// The intercept <c>mean</c> plus <c>ar1</c>, <c>ar2</c>, … times the earlier returns. The first <paramref name="order"/> days serve
    /// only as lags, and a fit's series start after them.
    /// </summary>
    public static MeanEquation Autoregressive(int order) => new(true, Limits.InRange(order, 1, Limits.Order), false);

    /// <summary>What tables call it.</summary>
    public override string ToString() =>
        HasPremium ? "risk premium" : Order > 0 ? FormattableString.Invariant($"AR({Order})") : HasConstant ? "constant" : "zero";
}
