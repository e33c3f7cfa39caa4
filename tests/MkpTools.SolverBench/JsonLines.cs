using System.Text.Json;

namespace MkpTools.SolverBench;

/// <summary>A file with a result per line, which a stop at any moment leaves readable.</summary>
internal sealed class JsonLines<T>(string path)
{
    private readonly JsonSerializerOptions format = new() { IgnoreReadOnlyProperties = true };

    /// <summary>What follows the last line end was cut off by a stop.</summary>
    private string[] WholeLines => File.Exists(path) ? File.ReadAllText(path).Split('\n')[..^1] : [];

    public List<T> Read() => [.. WholeLines.Select(line => JsonSerializer.Deserialize<T>(line, format)!)];

    /// <summary>The results so far. Afterwards the file is ready for more.</summary>
    public List<T> Resume()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, string.Concat(WholeLines.Select(line => line + "\n")));
        return Read();
    }

    public void Append(T result) => File.AppendAllText(path, JsonSerializer.Serialize(result, format) + "\n");
}
