namespace VolatilityModels.Evaluation;

/// <summary>The estimates of one refit.</summary>
internal sealed record Refit(int Origin, string[] Names, double[] Estimates);

/// <summary>All that a study keeps of one model over a run of origins. The values are a recorder's, origin after origin.</summary>
internal sealed record ModelTrack(string Model, double[] Values, Refit[] Refits, StudyFailure[] Failures, StudyWarning[] Warnings)
{
    public static ModelTrack Join(ModelTrack[] blocks) => new(
        blocks[0].Model,
        [.. blocks.SelectMany(block => block.Values)],
        [.. blocks.SelectMany(block => block.Refits)],
        [.. blocks.SelectMany(block => block.Failures)],
        [.. blocks.SelectMany(block => block.Warnings)]);
}
