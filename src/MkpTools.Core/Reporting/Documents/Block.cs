namespace MkpTools.Reporting.Documents;

/// <summary>A part of a report. Every string in one is plain text, which each writer escapes for its format.</summary>
internal abstract record Block;

/// <summary>Level 1 is the title.</summary>
internal sealed record Heading(int Level, string Text) : Block;

/// <summary>Small print: how to read a table, or what it leaves out.</summary>
internal sealed record Note(string Text) : Block;

/// <summary>The conclusion, for a reader who reads nothing else.</summary>
internal sealed record Verdict(string Headline, string Text, bool IsSettled) : Block;

internal sealed record KeyFigures(IReadOnlyList<(string Label, string Value)> Figures) : Block;

internal sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<Cell[]> Rows) : Block;

internal readonly record struct Column(string Header, bool IsNumeric = true);

internal readonly record struct Cell(string Text, bool IsBest = false)
{
    public static implicit operator Cell(string text) => new(text);
}

internal sealed record FillBars(IReadOnlyList<FillBar> Bars) : Block;

/// <summary>A knapsack, with each segment's share of its capacity from 0 to 1.</summary>
internal sealed record FillBar(string Name, string Load, IReadOnlyList<double> Segments, string Contents);

/// <summary>Panels with the same series, on a logarithmic x axis. Every x is positive.</summary>
internal sealed record Chart(string XLabel, string YLabel, IReadOnlyList<string> Series, IReadOnlyList<ChartPanel> Panels) : Block;

internal sealed record ChartPanel(string Title, IReadOnlyList<ChartPoint> Points);

/// <summary>One y per series, in the chart's order.</summary>
internal sealed record ChartPoint(double X, double[] Y);
