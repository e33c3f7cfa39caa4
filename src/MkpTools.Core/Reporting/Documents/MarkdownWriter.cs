using System.Text.RegularExpressions;

namespace MkpTools.Reporting.Documents;

/// <summary>Writes GitHub-flavoured Markdown, with a table in place of each picture.</summary>
internal static partial class MarkdownWriter
{
    private const int BarWidth = 20;

    public static string Write(IEnumerable<Block> blocks) => string.Join("\n\n", blocks.Select(Render)) + "\n";

    private static string Render(Block block) => block switch
    {
        Heading heading => $"{new string('#', heading.Level)} {Escape(heading.Text)}",
        Note note => $"*{Escape(note.Text)}*",
        Verdict verdict => $"**{Escape(verdict.Headline)}** {Escape(verdict.Text)}",
        KeyFigures key => Render(new Table([.. key.Figures.Select(figure => new Column(figure.Label))], [[.. key.Figures.Select(figure => new Cell(figure.Value))]])),
        Table table => string.Join('\n', [
            Row(table.Columns.Select(column => Escape(column.Header))),
            Row(table.Columns.Select(column => column.IsNumeric ? "---:" : ":---")),
            .. table.Rows.Select(row => Row(row.Select(cell => cell.IsBest ? $"**{Escape(cell.Text)}**" : Escape(cell.Text))))]),
        FillBars fills => Render(new Table(
            [new("Knapsack", false), new("Fill", false), new("Load"), new("Items", false)],
            [.. fills.Bars.Select(bar => new Cell[] { bar.Name, Bar(bar.Segments.Sum()), bar.Load, bar.Contents })])),
        Chart chart => Render(new Table(
            [new(chart.YLabel, false), new(chart.XLabel), .. chart.Series.Select(name => new Column(name))],
            [.. chart.Panels.SelectMany(panel => panel.Points, Cell[] (panel, point) => [panel.Title, Wording.Short(point.X), .. point.Y.Select(y => Wording.Fixed(y, 2))])])),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string Bar(double share) => new string('█', (int)((share * BarWidth) + 1e-9)).PadRight(BarWidth, '░');

    // Entities for these three, since not every dialect lets a backslash disarm HTML.
    private static string Escape(string text) => Markup().Replace(Wording.OneLine(text), match => match.Value switch
    {
        "<" => "&lt;",
        ">" => "&gt;",
        "&" => "&amp;",
        _ => "\\" + match.Value,
    });

    /// <summary>Inline markup, and the colon or dot that would make a bare address a link or a word an emoji.</summary>
    [GeneratedRegex(@"[\\`*_\[\]{}<>&|~$@^]|(?<!\w)#|:(?=[^\s\d])|(?<=[wW]{3})\.")]
    private static partial Regex Markup();
}
