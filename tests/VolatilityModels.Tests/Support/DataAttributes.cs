namespace VolatilityModels.Tests.Support;

/// <summary>A test on real data, skipped visibly where there is none.</summary>
public sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute() => Skip = SharedData.SkipReason;
}

/// <inheritdoc cref="DataFactAttribute"/>
public sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = SharedData.SkipReason;
}
