using System.Diagnostics;
using System.Text.Json;

namespace VolatilityModels.Benchmarks;

/// <summary>Runs a script of <c>benchmarks/peers</c> on one thread. The script's last line of output is its result, as JSON.</summary>
internal static class Peer
{
    public static JsonElement Python(string script, params string[] arguments) =>
        Run(Environment.GetEnvironmentVariable("PYTHON") ?? "python3", [Script(script), .. arguments]);

    public static JsonElement R(string script, params string[] arguments) => Run("Rscript", [Script(script), .. arguments]);

    public static JsonElement Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1", ["R_DATATABLE_NUM_THREADS"] = "1" },
        };
        using var process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? JsonElement.Parse(output.TrimEnd().Split('\n')[^1])
            : throw new InvalidOperationException($"{arguments[0]} failed under {program}; is the peer installed?");
    }

    private static string Script(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);
}
