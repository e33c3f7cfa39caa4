namespace MkpTools.Solving.General.Modelling;

/// <summary>Which bins each unit may enter. Units with one pass are admitted alike, and bins of one zone admit alike.</summary>
internal sealed class Admission(int[] passOf, int[] zoneOf, Func<int, int, bool>? admits)
{
    public int[] PassOf => passOf;

    public int[] ZoneOf => zoneOf;

    /// <summary>Whether every unit may enter every bin.</summary>
    public bool IsOpen => admits is null;

    public static Admission Open(int unitCount, int binCount) => new(new int[unitCount], new int[binCount], null);

    /// <param name="passes">Units that are known to be admitted alike.</param>
    /// <param name="zones">Bins that are known to admit alike.</param>
    /// <param name="admits">The answer for a unit and a bin.</param>
    /// <param name="mostCells">Up to this many answers are tabled, which also shows which passes and zones are the same.</param>
    public static Admission Of(Grouping passes, Grouping zones, Func<int, int, bool> admits, int mostCells)
    {
        bool Ask(int pass, int zone) => admits(passes.Members[pass][0], zones.Members[zone][0]);
        if ((long)passes.Count * zones.Count > mostCells)
        {
            return new Admission(passes.GroupOf, zones.GroupOf, Ask);
        }

        bool[][] table = [.. Enumerable.Range(0, passes.Count).Select(pass => Enumerable.Range(0, zones.Count).Select(zone => Ask(pass, zone)).ToArray())];
        if (Array.TrueForAll(table, row => !row.AsSpan().Contains(false)))
        {
            return Open(passes.GroupOf.Length, zones.GroupOf.Length);
        }

        var rows = Grouping.Of(passes.Count, (pass, key) => key.AddRange(table[pass].Select(cell => cell ? 1L : 0)));
        var columns = Grouping.Of(zones.Count, (zone, key) => key.AddRange(table.Select(row => row[zone] ? 1L : 0)));
        return new Admission(FirstOfItsGroup(passes, rows), FirstOfItsGroup(zones, columns), (pass, zone) => table[pass][zone]);
    }

    public bool Admits(int unit, int bin) => admits is null || admits(passOf[unit], zoneOf[bin]);

    public Admission Only(int[] units) => new(Array.ConvertAll(units, unit => passOf[unit]), zoneOf, admits);

    private static int[] FirstOfItsGroup(Grouping inner, Grouping outer) => Array.ConvertAll(inner.GroupOf, group => outer.Members[outer.GroupOf[group]][0]);
}
