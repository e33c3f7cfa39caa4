using System.Globalization;

namespace MkpTools.Model;

/// <summary>Shows amounts in the unit that the user wrote.</summary>
internal static class Units
{
    public const string GroupedDigits = "#,0.############################";

    private const string Prefixes = "KMGTP";

    // Between these, a size keeps the user's own prefix, so that it looks as it does in their file.
    private const decimal LeastKept = 0.1m;
    private const decimal MostKept = 100_000;

    /// <summary>For a message or a report, the same under every culture: "1,536 GB".</summary>
    public static string Show(this MkpResource resource, decimal amount) => resource.Show(amount, GroupedDigits, CultureInfo.InvariantCulture);

    public static string Show(this MkpResource resource, decimal amount, string format, CultureInfo culture)
    {
        (decimal value, string? unit) = resource.InUnit(amount);
        return value.ToString(format, culture) + (unit is null ? "" : " " + unit);
    }

    /// <summary>"60 of 64 GB", or "512 MB of 64 GB" where the units differ.</summary>
    public static string ShowPart(this MkpResource resource, decimal part, decimal whole) => resource.ShowPart(part, whole, GroupedDigits, CultureInfo.InvariantCulture);

    public static string ShowPart(this MkpResource resource, decimal part, decimal whole, string format, CultureInfo culture)
    {
        (decimal value, string? unit) = resource.InUnit(part);
        bool sharesUnit = part == 0 || unit == resource.InUnit(whole).Unit;
        return $"{(sharesUnit ? value.ToString(format, culture) : resource.Show(part, format, culture))} of {resource.Show(whole, format, culture)}";
    }

    /// <summary>The number and its unit. A converted number is rounded, but never to zero.</summary>
    private static (decimal Value, string? Unit) InUnit(this MkpResource resource, decimal amount)
    {
        if (string.IsNullOrWhiteSpace(resource.Unit) || (double)amount / (double)resource.UnitSize > 1e28)
        {
            return (amount, null);
        }

        decimal value = amount / resource.UnitSize;
        if (BytePower(resource) is not int given || amount == 0)
        {
            return (resource.UnitSize == 1 ? amount : Rounded(value, 3), resource.Unit);
        }

        int power = given;
        for (; power > 0 && Math.Abs(value) < (power == given ? LeastKept : 1); power--)
        {
            value *= 1024;
        }

        for (; power < Prefixes.Length && Math.Abs(value) >= (power == given ? MostKept : 1024); power++)
        {
            value /= 1024;
        }

        string unit = power == given ? resource.Unit : power == 0 ? "B" : Prefixes[power - 1] + (given == 0 ? "B" : resource.Unit[1..]);
        return (value == amount ? amount : Rounded(value, decimal.Round(value, 3) == value ? 3 : 2), unit);
    }

    /// <summary>The unit's power of 1,024 bytes, where that is certain: a header's "GB" may as well mean 10^9.</summary>
    private static int? BytePower(MkpResource resource)
    {
        string unit = resource.Unit!;
        int power = Prefixes.IndexOf(char.ToUpperInvariant(unit[0]), StringComparison.Ordinal) + 1;
        return unit is "B" or "bytes" ? 0
            : power > 0 && (unit[1..] is "i" or "iB" || (unit[1..] is "B" or "b" && resource.UnitSize == 1L << (10 * power))) ? power
            : null;
    }

    private static decimal Rounded(decimal value, int digits)
    {
        while (value != 0 && decimal.Round(value, digits) == 0)
        {
            digits++;
        }

        return decimal.Round(value, digits);
    }
}
