using VolatilityModels.Evaluation;

namespace VolatilityModels.Benchmarks;

/// <summary>The model confidence set of 9 models over 922 days, beside arch's.</summary>
internal sealed class ConfidenceSetComparison : IComparison
{
    private const string File = "../reference/mcs_losses.csv";
    private const int Draws = 5000;
    private const int BlockLength = 10;

    public string Name => "confidence-set";

    public void Run()
    {
        (string, double[])[] losses = [.. Enumerable.Range(1, 9).Select(model => ($"m{model}", SharedData.Column(File, $"m{model}")))];
        var bootstrap = new BlockBootstrap { Draws = Draws, BlockLength = BlockLength, MaxThreads = 1 };
        var arch = Peer.Python("arch_mcs.py", SharedData.PathOf(File), $"{Draws}", $"{BlockLength}");
        foreach (var (statistic, key) in new[] { (ConfidenceSetStatistic.Range, "R"), (ConfidenceSetStatistic.Max, "max") })
        {
            var peer = arch.GetProperty(key);
            Timing.Print($"{statistic} statistic, {Draws} draws", Timing.Median(() => Find()), "arch", peer.GetProperty("seconds").GetDouble());
            double gap = Find().Rows.Max(row => Math.Abs(row.PValue - peer.GetProperty("p_values").GetProperty(row.Model).GetDouble()));
            Console.WriteLine($"  largest difference of p-values: {gap:F4}");

            ConfidenceSet Find() => new LossTable(losses).ModelConfidenceSet(0.10, statistic, bootstrap);
        }
    }
}
