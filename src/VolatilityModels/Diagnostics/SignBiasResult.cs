using VolatilityModels.Reporting;

namespace VolatilityModels.Diagnostics;

/// <summary>The joint sign-bias test, a Wald statistic that is χ²(3), and the t-test of each slope with its sign.</summary>
public sealed class SignBiasResult : TestResult
{
    internal SignBiasResult(TestResult joint, TestResult sign, TestResult negativeSize, TestResult positiveSize)
        : base("Sign-bias test", "the last shock's sign and size predict no variance that the model misses", joint.Statistic, joint.PValue, 3) =>
        (Sign, NegativeSize, PositiveSize) = (sign, negativeSize, positiveSize);

    /// <summary>Positive where the model's variance is too low after a fall.</summary>
    public TestResult Sign { get; }

    /// <summary>Negative where the model's variance is too low after a large fall.</summary>
    public TestResult NegativeSize { get; }

    /// <summary>Positive where the model's variance is too low after a large rise.</summary>
    public TestResult PositiveSize { get; }

    internal override Report Describe() => base.Describe().Add(TestTable.Of([Sign, NegativeSize, PositiveSize]));
}
