using System.Text;

namespace MkpTools.Formats.Tables;

/// <summary>A header cell, reduced for matching: "Item Size (GB)" has the key "itemsize" and the unit "gb".</summary>
internal readonly record struct Heading(string Text, string Key, string? Unit)
{
    private static readonly string[] Units =
        ["bytes", "kb", "mb", "gb", "tb", "pb", "kib", "mib", "gib", "tib", "pib", "g", "kg", "lb", "lbs", "t", "ms", "sec", "seconds", "min", "minutes", "hours", "h", "usd", "eur", "gbp"];

    public static Heading Of(string text)
    {
        int bracket = text.AsSpan().IndexOfAny('(', '[');
        string key = KeyOf(bracket > 0 ? text[..bracket] : text);
        string? unit = bracket > 0 ? Array.Find(Units, KeyOf(text[bracket..]).Equals) : null;
        return new Heading(text, key, unit);
    }

    /// <summary>Lower-case letters and digits only.</summary>
    public static string KeyOf(string text)
    {
        var key = new StringBuilder();
        foreach (char c in text)
        {
            if (char.IsLetterOrDigit(c))
            {
                key.Append(char.ToLowerInvariant(c));
            }
        }

        return key.ToString();
    }

    /// <summary>The unit in brackets or at the end, as in SizeGB or size_gb.</summary>
    public string? AnyUnit()
    {
        string key = Key;
        return Unit ?? Array.Find(Units, unit => unit.Length > 1 && key.Length > unit.Length + 2 && key.EndsWith(unit, StringComparison.Ordinal) && unit is not ("ms" or "min"));
    }

    public bool Matches(string synonym) =>
        Key.StartsWith(synonym, StringComparison.Ordinal) && (Key.Length == synonym.Length || (synonym.Length > 2 && Array.IndexOf(Units, Key[synonym.Length..]) >= 0));
}
