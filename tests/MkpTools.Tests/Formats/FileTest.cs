using System.Text;
using MkpTools.Formats;
using MkpTools.Model;

namespace MkpTools.Tests.Formats;

/// <summary>A scratch folder, and short ways to say what a file should read as.</summary>
public abstract class FileTest : IDisposable
{
    protected static readonly ReadOptions Ten = new() { Capacities = [10] };

    protected string Folder { get; } = Directory.CreateTempSubdirectory("mkp").FullName;

    protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Such as "a=3/5 b=4/6 | host=10".</summary>
    protected static string Describe(MkpInstance instance) => string.Join(' ', [
        .. instance.Items.Select(item => FormattableString.Invariant($"{item.Name}={item.Weight}/{item.Profit}")),
        "|",
        .. instance.Knapsacks.Select(knapsack => FormattableString.Invariant($"{knapsack.Name}={knapsack.Capacity}"))]);

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, byte[] bytes)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    protected string Read(string path, ReadOptions? options = null) => Describe(InstanceFile.Read(path, options, Warnings.Add));

    protected void AssertRefused(string path, int line, int column, string cause, ReadOptions? options = null)
    {
        var error = Assert.Throws<InstanceFormatException>(() => Read(path, options));
        Assert.Contains(cause, error.Message);
        Assert.StartsWith(path, error.Message);
        Assert.Equal((line, column), (error.Line, error.Column));
    }

    /// <summary>That there was no warning, or one with this text.</summary>
    protected void AssertWarned(string? text)
    {
        if (text is null)
        {
            Assert.Empty(Warnings);
        }
        else
        {
            Assert.Contains(text, Assert.Single(Warnings));
        }
    }
}
