using System.Globalization;
using MkpTools.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

// Each suite ends with a Markdown table. Options after the names, such as --filter, go to BenchmarkDotNet.
Dictionary<string, Action<string[]>> suites = new(StringComparer.OrdinalIgnoreCase)
{
    ["sorts"] = SortUnitBenchmarks.Run,
    ["rivals"] = RivalBenchmarks.Run,
    ["gaps"] = _ => GapMeasurement.Run(),
    ["process"] = _ => ProcessMeasurement.Run(),
    ["cut"] = CutExperiment.Run,
};

string[] names = [.. args.TakeWhile(suites.ContainsKey)];
string[] options = args[names.Length..];
if (names.Length == 0 && options is [string first, ..] && !first.StartsWith('-'))
{
    Console.Error.WriteLine($"There is no suite '{first}'. Choose from {string.Join(", ", suites.Keys)}.");
    return 2;
}

foreach (string name in names.Length > 0 ? names : [.. suites.Keys])
{
    suites[name](options);
}

return 0;
