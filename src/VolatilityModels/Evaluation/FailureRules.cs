namespace VolatilityModels.Evaluation;

/// <summary>Errors that end one piece of a long job and let the rest go on.</summary>
internal static class FailureRules
{
    /// <summary>Whether an error is the piece's own, rather than the caller's cancellation or the machine's lack of memory.</summary>
    public static bool IsOfTheWork(Exception error, CancellationToken cancellation) =>
        error is not OutOfMemoryException && !(error is OperationCanceledException && cancellation.IsCancellationRequested);

    public static string Reason(Exception error) => error is VolatilityDataException ? error.Message : $"{error.GetType().Name}: {error.Message}";
}
