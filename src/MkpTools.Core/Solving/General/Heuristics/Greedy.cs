using System.Runtime.CompilerServices;
using MkpTools.Solving.General.Modelling;

namespace MkpTools.Solving.General.Heuristics;

/// <summary>Places units one by one where they break no rule. A required unit that finds no place stays out, for the repair to see to.</summary>
internal sealed class Greedy
{
    private readonly PlanModel model;
    private readonly Scarcity scarcity;
    private readonly PlanSettings settings;
    private readonly int[] binOrder;
    private readonly int[] unitOrder;
    private readonly int longestScan;

    public Greedy(PlanModel model, Scarcity scarcity, PlanSettings settings)
    {
        (this.model, this.scarcity, this.settings) = (model, scarcity, settings);
        binOrder = [.. Enumerable.Range(0, model.BinCount).OrderBy(bin => (model.Costs[bin] / (scarcity.Volume[bin] + double.Epsilon), model.Goal == Goal.Cost ? -scarcity.Volume[bin] : scarcity.Volume[bin]))];
        longestScan = (int)Math.Clamp(settings.Tuning.GreedyChecks / Math.Max(1, model.UnitCount), 1, int.MaxValue);
        unitOrder = OrderUnits();
    }

    /// <summary>Leaves each unit where it is today, as far as the rules allow. The small ones stay first, since then most stay.</summary>
    public void KeepHomes(Layout layout)
    {
        ILookup<int, int> binsOfHome = model.BinsOfHomes();
        foreach (int unit in Enumerable.Range(0, model.UnitCount).Where(unit => model.Homes[unit].Length > 0).OrderBy(unit => (!model.Required[unit], scarcity.Bulk[unit] / model.Homes[unit].Length)))
        {
            settings.Cancellation.ThrowIfCancellationRequested();
            IEnumerable<int> homes = model.Homes[unit].CountBy(home => home).OrderByDescending(pair => pair.Value).SelectMany(pair => binsOfHome[pair.Key]);
            layout.Move(unit, homes.FirstOrDefault(bin => layout.CanTake(bin, unit), PlanModel.Out));
        }
    }

    /// <summary>Each unit that is out takes the first bin with room: those in use, then the cheapest for their size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FirstFit(Layout layout)
    {
        int[] bins = [.. binOrder.OrderBy(bin => layout.Members(bin).IsEmpty)];
        (int previous, int position, int furthest) = (-1, 0, 0);
        foreach (int unit in unitOrder)
        {
            if (layout.BinOf(unit) != PlanModel.Out)
            {
                continue;
            }

            settings.Cancellation.ThrowIfCancellationRequested();
            position = previous >= 0 && IsAtLeastAsHard(unit, previous) ? position : Math.Max(0, furthest - longestScan);
            while (position < bins.Length && !layout.CanTake(bins[position], unit))
            {
                position++;
            }

            previous = unit;
            if (position < bins.Length)
            {
                furthest = Math.Max(furthest, position);
                layout.Move(unit, bins[position]);
            }
        }
    }

    /// <summary>
    /// Each unit takes the bin whose free room best matches its shape, which uses up the resources of a bin together.
    /// Where bins cost something, it only spreads over as many as the units need by volume.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(Layout layout)
    {
        int[] bins = model.Goal == Goal.Cost ? CheapestCover() : binOrder;
        double[] emphasis = Array.ConvertAll(model.Sizes, sizes => Math.Pow(1 / Math.Max(1.0, sizes.Sum()), 2));
        int cursor = 0;
        foreach (int unit in unitOrder)
        {
            settings.Cancellation.ThrowIfCancellationRequested();
            (int best, double bestMatch, int choices) = (layout.BinOf(unit), -1, layout.BinOf(unit) == PlanModel.Out ? settings.Tuning.GreedyChoices : 0);
            for (int left = Math.Min(bins.Length, longestScan); left > 0 && choices > 0; left--)
            {
                cursor = cursor + 1 == bins.Length ? 0 : cursor + 1;
                if (layout.CanTake(bins[cursor], unit))
                {
                    double match = 0;
                    for (int resource = 0; resource < emphasis.Length; resource++)
                    {
                        match += emphasis[resource] * model.Sizes[resource][unit] * layout.Room(bins[cursor], resource);
                    }

                    (best, bestMatch) = match > bestMatch ? (bins[cursor], match) : (best, bestMatch);
                    choices--;
                }
            }

            layout.Move(unit, best);
        }
    }

    /// <summary>The required units, then the most profitable for their size that the total room holds, both largest first. Then the rest.</summary>
    private int[] OrderUnits()
    {
        int[] units = [.. Enumerable.Range(0, model.UnitCount).OrderByDescending(unit => (model.Required[unit], model.Profits[unit] / (scarcity.Bulk[unit] + double.Epsilon)))];
        long[] room = Array.ConvertAll(model.Capacities, capacities => capacities.Sum());
        int chosen = units.TakeWhile(unit => Subtract(room, model.Sizes, unit).Min() >= 0 || model.Required[unit]).Count();
        bool IsChoosy(int unit) => !model.Admission.IsOpen && !Enumerable.Range(0, 8).All(sample => model.BinCount == 0 || model.Admission.Admits(unit, (int)((long)sample * model.BinCount / 8)));
        return [.. units[..chosen].OrderByDescending(unit => (model.Required[unit], IsChoosy(unit), scarcity.Bulk[unit])), .. units[chosen..]];
    }

    private int[] CheapestCover()
    {
        long[] need = Array.ConvertAll(model.Sizes, sizes => sizes.Sum());
        return [.. binOrder.Take(1 + binOrder.TakeWhile(bin => Subtract(need, model.Capacities, bin).Max() > 0).Count())];
    }

    private static long[] Subtract(long[] totals, long[][] amounts, int index)
    {
        for (int resource = 0; resource < totals.Length; resource++)
        {
            totals[resource] -= amounts[resource][index];
        }

        return totals;
    }

    /// <summary>Whether every bin that refused the other unit refuses this one too.</summary>
    private bool IsAtLeastAsHard(int unit, int other) =>
        Array.TrueForAll(model.Sizes, sizes => sizes[unit] >= sizes[other])
        && model.Admission.PassOf[unit] == model.Admission.PassOf[other]
        && (model.Apart[other].Length == 0 || model.Apart[other].AsSpan().SequenceEqual(model.Apart[unit]));
}
