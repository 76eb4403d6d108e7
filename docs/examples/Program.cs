using Examples;

// Runs every example, each in a new temporary folder with the input files. Given a page, runs only its examples and shows what they print.
string? page = args.FirstOrDefault();
var examples = Array.FindAll(Pages.Examples, example => page is null || example.Place.StartsWith($"{page}:", StringComparison.Ordinal));
var (console, home, failures) = (Console.Out, Environment.CurrentDirectory, 0);
foreach (var (place, run) in examples)
{
    var folder = Directory.CreateTempSubdirectory("volatility-example-");
    try
    {
        Environment.CurrentDirectory = folder.FullName;
        InputFiles.Write();
        Console.SetOut(page is null ? TextWriter.Null : console);
        await run();
        console.WriteLine($"ok      {place}");
    }
    catch (Exception error)
    {
        console.WriteLine($"FAILED  {place}\n{error}");
        failures++;
    }
    finally
    {
        Environment.CurrentDirectory = home;
        folder.Delete(recursive: true);
    }
}

console.WriteLine($"{examples.Length - failures} of {examples.Length} examples ran");
return failures == 0 && examples.Length > 0 ? 0 : 1;
