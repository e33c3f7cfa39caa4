using System.Globalization;
using System.Net;
using System.Text;

namespace MkpTools.Reporting.Documents;

/// <summary>Writes one page that needs no script and no other file.</summary>
internal static class HtmlWriter
{
    public static string Write(string title, IEnumerable<Block> blocks) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Escape(title)}</title>
        <style>
        {ReadStyleSheet()}</style>
        </head>
        <body>
        <main>
        {string.Join('\n', blocks.Select(Render))}
        </main>
        </body>
        </html>

        """;

    public static string Escape(string text) => WebUtility.HtmlEncode(Wording.OneLine(text));

    private static string Render(Block block) => block switch
    {
        Heading heading => $"<h{heading.Level}>{Escape(heading.Text)}</h{heading.Level}>",
        Note note => $"<p class=\"note\">{Escape(note.Text)}</p>",
        Verdict verdict => $"<p class=\"verdict{(verdict.IsSettled ? "" : " open")}\"><strong>{Escape(verdict.Headline)}</strong> {Escape(verdict.Text)}</p>",
        KeyFigures key => $"<dl>{string.Concat(key.Figures.Select(figure => $"<div><dt>{Escape(figure.Label)}</dt><dd>{Escape(figure.Value)}</dd></div>"))}</dl>",
        Table table => Render(table),
        FillBars fills => $"<div class=\"fills\">\n{string.Concat(fills.Bars.Select(Render))}</div>",
        Chart chart => SvgChart.Render(chart),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Render(Table table)
    {
        string Align(int column) => table.Columns[column].IsNumeric ? "" : " class=\"text\"";

        var html = new StringBuilder($"<div class=\"table{(table.Columns.Count > 6 ? " wide" : "")}\"><table>\n<thead><tr>");
        html.AppendJoin("", table.Columns.Select((column, index) => $"<th scope=\"col\"{Align(index)}>{Escape(column.Header)}</th>"));
        html.Append("</tr></thead>\n<tbody>\n");
        foreach (Cell[] row in table.Rows)
        {
            html.Append("<tr>");
            html.AppendJoin("", row.Select((cell, index) => $"<td{Align(index)}>{(cell.IsBest ? $"<b>{Escape(cell.Text)}</b>" : Escape(cell.Text))}</td>"));
            html.Append("</tr>\n");
        }

        return html.Append("</tbody></table></div>").ToString();
    }

    private static string Render(FillBar bar)
    {
        var segments = bar.Segments.Select(share => string.Create(CultureInfo.InvariantCulture, $"<i style=\"width:{share * 100:0.##}%\"></i>"));
        return $"<div class=\"fill\"><p><b>{Escape(bar.Name)}</b> <span>{Escape(bar.Load)}</span></p>"
            + $"<div class=\"bar\" aria-hidden=\"true\">{string.Concat(segments)}</div><p class=\"note\">{Escape(bar.Contents)}</p></div>\n";
    }

    private static string ReadStyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlWriter).Assembly.GetManifestResourceStream(typeof(HtmlWriter), "Report.css")!);
        return reader.ReadToEnd();
    }
}
