using System.Text.Json;

namespace MkpTools.SolverBench;

/// <summary>Keeps each outcome on disk as soon as it is known, so that a run can be stopped and resumed.</summary>
internal sealed class Journal
{
    private static readonly JsonSerializerOptions Format = new() { IgnoreReadOnlyProperties = true };

    private readonly string path;
    private readonly Dictionary<(string, string), Outcome> known = [];

    public Journal(string path)
    {
        this.path = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(this.path)!);

        // What follows the last line end was cut off by a stop.
        string[] lines = File.Exists(this.path) ? File.ReadAllText(this.path).Split('\n')[..^1] : [];
        foreach (Outcome outcome in lines.Select(line => JsonSerializer.Deserialize<Outcome>(line, Format)!))
        {
            known[(outcome.Method, outcome.Name)] = outcome;
        }

        File.WriteAllText(this.path, string.Concat(lines.Select(line => line + "\n")));
        Console.Error.WriteLine($"{known.Count} earlier results in {this.path}; delete it to measure afresh.");
    }

    public List<Outcome> Measure(string method, IEnumerable<Case> cases, Func<Case, Outcome> run)
    {
        List<Outcome> outcomes = [];
        foreach (Case subject in cases)
        {
            if (!known.TryGetValue((method, subject.Name), out Outcome? outcome))
            {
                outcome = run(subject);
                File.AppendAllText(path, JsonSerializer.Serialize(outcome, Format) + "\n");
                Console.Error.WriteLine($"{method} {outcome.Name}: {outcome.Profit} <= {outcome.Bound} in {outcome.Seconds:F3} s");
            }

            outcomes.Add(outcome);
        }

        return outcomes.Count > 0 ? outcomes : throw new ArgumentException("No instance matches.");
    }
}
