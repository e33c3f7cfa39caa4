using System.Globalization;
using System.Text;
using MkpTools.Model;
using MkpTools.Reporting.Documents;

namespace MkpTools.Reporting.Reports;

/// <summary>A report on solutions, on comparison rows, or on both.</summary>
internal sealed record Report(IReadOnlyList<MkpSolution> Solutions, IReadOnlyList<BoundComparison> Rows, DateTimeOffset Written)
{
    /// <summary>Under 2 MB even after a mail program has encoded it.</summary>
    public const int MaxBytes = 1_400_000;

    private const int MaxRows = 1000;
    private const int MaxTitleLength = 1000;

    public string? Title { get; init; }

    private string Headline => string.IsNullOrWhiteSpace(Title)
        ? Solutions.Count == 0 ? "Comparison of bounds" : Solutions.Count == 1 ? "Packing plan" : "Packing plans"
        : Title[..Math.Min(Title.Length, MaxTitleLength)];

    public byte[] ToHtml(CancellationToken cancellation) => Fit(blocks => HtmlWriter.Write(Headline, blocks), cancellation);

    public byte[] ToMarkdown(CancellationToken cancellation) => Fit(MarkdownWriter.Write, cancellation);

    // Names can be long, and escaping multiplies them, so only the written size tells how many rows fit.
    private byte[] Fit(Func<IEnumerable<Block>, string> write, CancellationToken cancellation)
    {
        for (int maxRows = MaxRows; ; maxRows /= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            byte[] bytes = Encoding.UTF8.GetBytes(write(Blocks(maxRows)));
            if (bytes.Length <= MaxBytes || maxRows == 1)
            {
                return bytes;
            }
        }
    }

    private IEnumerable<Block> Blocks(int maxRows) =>
    [
        new Heading(1, Headline),
        .. Solutions.Count > 0 ? SolutionReport.Describe(Solutions, maxRows) : [],
        .. Solutions.Count > 0 && Rows.Count > 0 ? [new Heading(2, "Comparison of bounds")] : Array.Empty<Block>(),
        .. Rows.Count > 0 ? new ComparisonReport(Rows, maxRows).Describe() : [],
        new Note(string.Create(CultureInfo.InvariantCulture, $"Written by MkpTools {typeof(Report).Assembly.GetName().Version!.ToString(3)} on {Written.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC.")),
    ];
}
