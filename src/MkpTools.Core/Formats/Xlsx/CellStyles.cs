using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace MkpTools.Formats.Xlsx;

/// <summary>Knows which numbers of a workbook are dates or times. Only its style tells a date from the weight 45,000.</summary>
internal sealed partial class CellStyles
{
    private const double DaysFrom1900To1904 = 1462;
    private const double LastDate = 2_958_465;

    private readonly List<bool> isDate = [];

    public bool CountsFrom1904 { get; set; }

    public void Read(IEnumerable<XmlReader> elements)
    {
        Dictionary<string, bool> ownFormats = [];
        string list = "";
        foreach (XmlReader xml in elements)
        {
            list = xml.Depth == 1 ? xml.LocalName : list;
            string id = xml.GetAttribute("numFmtId") ?? "";
            if (list == "numFmts" && xml.LocalName == "numFmt")
            {
                ownFormats[id] = Literal().Replace(xml.GetAttribute("formatCode") ?? "", "").Any("ymdhsYMDHS".Contains);
            }
            else if (list == "cellXfs" && xml.LocalName == "xf")
            {
                isDate.Add(ownFormats.TryGetValue(id, out bool own) ? own : IsBuiltInDate(id));
            }
        }
    }

    public object Apply(double number, string? style)
    {
        double days = CountsFrom1904 ? number + DaysFrom1900To1904 : number;
        return int.TryParse(style, CultureInfo.InvariantCulture, out int index) && (uint)index < isDate.Count && isDate[index] && days is >= 0 and <= LastDate
            ? DateTime.FromOADate(days)
            : number;
    }

    private static bool IsBuiltInDate(string id) =>
        int.TryParse(id, CultureInfo.InvariantCulture, out int format) && format is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58);

    /// <summary>What a format prints as it stands: quoted text, an escaped character, a colour, a currency or the word for no format.</summary>
    [GeneratedRegex("""
        "[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|Standard
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Literal();
}
