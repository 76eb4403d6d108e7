namespace VolatilityModels.Benchmarks;

/// <summary>The library and a peer or baseline, timed side by side on equal work.</summary>
internal interface IComparison
{
    /// <summary>What follows <c>compare</c> on the command line.</summary>
    string Name { get; }

    void Run();
}
