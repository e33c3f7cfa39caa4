using System.Runtime.CompilerServices;
using System.Text;
using MkpTools.Formats;
using MkpTools.Model;

namespace MkpTools.Tests.Formats;

public class RoundTripTests : FileTest
{
    private static readonly string[] NameParts = ["=", "+", "-", "@", "'", "\"", " ", "\t", "\n", "\r", ",", ";", "#", "é", "😀", "1", "Total", "Weight", "item", "\\", "\u00A0"];

    [Theory]
    [InlineData("csv")]
    [InlineData("tsv")]
    [InlineData("json")]
    [InlineData("txt")]
    public void What_is_written_reads_back_exactly(string extension)
    {
        var random = new Random(3);
        string? Name() => extension == "txt" ? null : string.Concat(random.GetItems(NameParts, random.Next(5)));
        decimal Number() => new(random.Next((int)Math.Pow(10, random.Next(8))), 0, 0, false, (byte)random.Next(5));
        for (int round = 0; round < 600; round++)
        {
            var builder = new MkpInstanceBuilder();
            Enumerable.Range(0, random.Next(5)).ToList().ForEach(_ => builder.AddItem(Number(), Number(), Name()));
            Enumerable.Range(0, random.Next(5)).ToList().ForEach(_ => builder.AddKnapsack(Number(), Name()));
            MkpInstance instance = builder.Build("a");
            using var bytes = new MemoryStream();

            InstanceFile.Write(instance, bytes, FormatDetector.FromExtension("a." + extension), default);

            Assert.Equal(Describe(instance), Read(Save("a." + extension, bytes.ToArray())));
        }
    }

    [Fact]
    public void A_name_is_never_written_as_a_formula()
    {
        string path = Path.Combine(Folder, "a.csv");

        InstanceFile.Write(new MkpInstanceBuilder().AddItem(1, 2, "=1+1").AddKnapsack(3, "@x").Build("a"), path);

        Assert.Equal(["item,'=1+1,1,2,", "knapsack,'@x,,,3"], File.ReadLines(path).Skip(1));
    }

    /// <summary>The samples are files of the first release. Later ones must read them, so they are never rewritten.</summary>
    [Theory]
    [InlineData("plan.csv")]
    [InlineData("plan.tsv")]
    [InlineData("plan.json")]
    [InlineData("plan.xlsx")]
    [InlineData("jobs.csv", "hosts.csv")]
    public void Saved_samples_still_read(string name, string? knapsacks = null)
    {
        Assert.Equal("Zürich db=12.5/30 web, public=1200/7.25 cache=40/1500 batch=3/2 | alpha=1250.5 beta=48", Read(Sample(name), new() { KnapsackPath = knapsacks is null ? null : Sample(knapsacks) }));
        AssertWarned(null);
    }

    [Fact]
    public void The_saved_text_sample_still_reads() =>
        Assert.Equal("Item1=12.5/30 Item2=1200/7.25 Item3=40/1500 Item4=3/2 | Knapsack1=1250.5 Knapsack2=48", Read(Sample("plan.txt")));

    [Theory]
    [InlineData("plan.csv")]
    [InlineData("plan.json")]
    [InlineData("plan.txt")]
    [InlineData("plan.xlsx")]
    public void A_damaged_file_is_read_or_refused_but_never_crashes_the_reader(string name)
    {
        var random = new Random(4);
        byte[] noise = Encoding.Latin1.GetBytes("\",;\t\n\r{}[]:.-e09# \0ÿ");
        for (int round = 0; round < 500; round++)
        {
            byte[] bytes = File.ReadAllBytes(Sample(name));
            for (int change = random.Next(1, 4); change > 0; change--)
            {
                bytes[random.Next(bytes.Length)] = noise[random.Next(noise.Length)];
            }

            Exception? failure = Record.Exception(() => Read(Save(name, round % 5 == 0 ? bytes[..random.Next(bytes.Length)] : bytes)));
            Assert.True(failure is null or InstanceFormatException, failure?.ToString());
        }
    }

    [Fact]
    public void A_failed_or_cancelled_write_leaves_the_old_file_alone()
    {
        string path = Save("a.txt", "old");
        using var stop = new CancellationTokenSource();
        void WriteThen(Action interruption) => AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            interruption();
        }, overwrite: true, stop.Token);

        Assert.Throws<IOException>(() => WriteThen(() => throw new IOException("The disk is full.")));
        Assert.Throws<OperationCanceledException>(() => WriteThen(stop.Cancel));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    private static string Sample(string name, [CallerFilePath] string source = "") => Path.Combine(Path.GetDirectoryName(source)!, "Samples", name);
}
