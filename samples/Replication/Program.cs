using Replication;
using VolatilityModels;

const string Help = """
    Replicates five papers on public data. docs/data.md describes the files, and docs/replication.md the results.

    Usage: Replication <paper> <data folder> [--quick] [--output <folder>]

      hansen-huang-tong-wang   the VIX and its risk premium under five models      spx_study.csv
      ishida                   the same for the Nikkei VI                          nikkei_study.csv
      watanabe                 Realized GARCH on the Nikkei 225                    nikkei_study.csv
      watanabe-nakajima        a race of variance forecasts                        nikkei_study.csv
      shibata                  intraday returns and the volatility index           spx_vix_5min.csv
      all                      the five in turn

      --quick    few refits, paths and draws: checks that a study runs, and does not give its figures
      --output   where each paper gets its folder of tables and charts; artifacts/replication by default
    """;

(string Name, Action<Workspace> Run)[] papers =
[
    ("hansen-huang-tong-wang", HansenHuangTongWang.Run),
    ("ishida", Ishida.Run),
    ("watanabe", Watanabe.Run),
    ("watanabe-nakajima", WatanabeNakajima.Run),
    ("shibata", Shibata.Run),
];

if (args.Any(argument => argument is "--help" or "-h"))
{
    Console.WriteLine(Help);
    return 0;
}

List<string> words = [.. args];
bool quick = words.Remove("--quick");
string output = Path.Combine("artifacts", "replication");
if (words.IndexOf("--output") is >= 0 and var at && at + 1 < words.Count)
{
    output = words[at + 1];
    words.RemoveRange(at, 2);
}

string? fault =
    words.Find(word => word.StartsWith('-')) is { } option ? $"The option '{option}' is unknown, repeated or lacks its value."
    : words.Count != 2 ? "Give a paper and a data folder."
    : words[0] != "all" && !papers.Any(paper => paper.Name == words[0]) ? $"There is no paper '{words[0]}'."
    : null;
if (fault is not null)
{
    Console.Error.WriteLine($"Error: {fault}\n\n{Help}");
    return 2;
}

try
{
    foreach (var (name, run) in papers.Where(paper => words[0] == "all" || paper.Name == words[0]))
    {
        // A quick run has its own folder, so that it cannot overwrite or pass for a full one.
        var workspace = new Workspace(words[1], Path.Combine(output, quick ? $"{name}-quick" : name), quick);
        workspace.Step(quick ? $"{name}: a quick run, whose figures are not the study's" : name);
        run(workspace);
        workspace.Step($"Done. The tables and charts are in {Path.GetFullPath(workspace.OutputFolder)}");
    }

    return 0;
}
catch (Exception error) when (error is VolatilityDataException or KeyNotFoundException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"Error: {error.Message}\ndocs/data.md lists the files, columns and dates that each study needs.");
    return 1;
}
