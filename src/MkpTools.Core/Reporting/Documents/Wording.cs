using System.Globalization;

namespace MkpTools.Reporting.Documents;

/// <summary>Numbers and names as a report prints them, the same under every culture.</summary>
internal static class Wording
{
    private const int MaxNameLength = 120;
    private const string AllDigits = "#,0.############################";

    public static string Exact(decimal value) => value.ToString(AllDigits, CultureInfo.InvariantCulture);

    public static string Fixed(double value, int digits) => (Math.Round(value, digits) + 0.0).ToString($"N{digits}", CultureInfo.InvariantCulture);

    public static string Short(double value) => value.ToString("#,0.###", CultureInfo.InvariantCulture);

    public static string Count(int count, string noun) => $"{Exact(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Never rounds to "none" or to "all" what is neither.</summary>
    public static string Percent(double value, int digits = 1)
    {
        double step = Math.Pow(10, -digits);
        return value > 0 && value < step ? $"under {Fixed(step, digits)}%"
            : value < 100 && value > 100 - step ? $"{Fixed(100 - step, digits)}%"
            : value is 0 or 100 ? $"{Fixed(value, 0)}%"
            : $"{Fixed(value, digits)}%";
    }

    public static string Share(decimal part, decimal whole) =>
        Percent(whole == 0 ? 0 : part == whole ? 100 : Math.Min((double)part / (double)whole * 100, 99.99));

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds >= 1 ? $"{Fixed(time.TotalSeconds, 1)} s" : $"{Fixed(time.TotalMilliseconds, time.TotalMilliseconds < 10 ? 2 : 0)} ms";

    public static string Name(string name) =>
        name.Length <= MaxNameLength ? name : name[..(char.IsLowSurrogate(name[MaxNameLength]) ? MaxNameLength - 1 : MaxNameLength)] + "…";

    /// <summary>Blanks line breaks, other controls, and the marks that would reverse the text around a name.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(letter =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') ? ' ' : letter));
}
