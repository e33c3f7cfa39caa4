using MkpTools.SingleKnapsack;
using MkpTools.Solving.General.Modelling;

namespace MkpTools.Solving.General.Exact;

/// <summary>
/// For one resource and equal bins that must be almost full to meet the bound: fixes bins that some such plan has, and
/// hands the rest to another search.
/// <para>
/// If one more unit fills a unit's bin exactly, whatever else is with it can trade places with that one. If two more do,
/// and no way to fill the bin closely enough avoids both their sizes, then its bin holds one of the two, and the rest
/// can trade places with the other.
/// </para>
/// </summary>
/// <param name="context">The search.</param>
/// <param name="solveRest">Searches a model for about so much work.</param>
internal sealed class ExactFills(PlanContext context, Func<PlanModel, long, (PlanStanding Standing, long Work)> solveRest)
{
    private readonly PlanModel model = context.Model;
    private readonly long capacity = context.Model.Capacities[0][0];
    private readonly long[] sizes = [.. context.Model.Sizes[0].Distinct().Order()];
    private readonly Dictionary<long, Stack<int>> stock = [];
    private readonly List<int[]> fixedBins = [];
    private long work;

    public static bool Applies(PlanModel model, Kinds kinds, GeneralTuning tuning) =>
        model is { Goal: Goal.Cost, ResourceCount: 1, LabelCount: 0, CountsMoves: false, Admission.IsOpen: true }
        && kinds.Bins.Count == 1 && model.Costs[0] == 1 && !model.Required.AsSpan().Contains(false)
        && kinds.Units.Count <= tuning.MostRows && (double)model.Capacities[0][0] * model.UnitCount <= tuning.MostSumBits;

    /// <summary>The second attempt also guesses that a unit's only exact pair is right, which can find a plan but proves nothing.</summary>
    public IEnumerable<long> Run()
    {
        long binCount = Math.Min(context.Incumbent.Bound, model.BinCount);
        long waste = (binCount * capacity) - model.Sizes[0].Sum();
        for (long patience = context.Tuning.FillsWork; waste >= 0 && waste <= capacity * context.Tuning.FillsWaste && context.Incumbent.Bound == binCount; patience *= 4)
        {
            foreach (bool guesses in (bool[])[false, true])
            {
                Restock();
                for (int before = -1; before < fixedBins.Count;)
                {
                    before = fixedBins.Count;
                    foreach (long size in Enumerable.Reverse(sizes))
                    {
                        while (TryFix(size, waste) || (guesses && before == fixedBins.Count && IsStuck && TryFix(size, waste: null)))
                        {
                            IsStuck = false;
                        }

                        yield return Interlocked.Exchange(ref work, 0);
                    }

                    (IsStuck, before) = guesses && before == fixedBins.Count && !IsStuck && Left().Count() > context.Tuning.MostEnumeratedUnits ? (true, -1) : (false, before);
                }

                if (fixedBins.Count == 0)
                {
                    yield break;
                }

                yield return Finish(binCount, patience, isProof: !guesses);
            }
        }
    }

    private bool IsStuck { get; set; }

    private IEnumerable<int> Left() => stock.Values.SelectMany(units => units);

    private int Count(long size) => stock.GetValueOrDefault(size)?.Count ?? 0;

    private void Restock()
    {
        fixedBins.Clear();
        foreach (IGrouping<long, int> equals in Enumerable.Range(0, model.UnitCount).GroupBy(unit => model.Sizes[0][unit]))
        {
            stock[equals.Key] = new Stack<int>(equals);
        }
    }

    /// <summary>Fixes one bin around a unit of this size if the rule allows. Without a waste, an only pair is enough.</summary>
    private bool TryFix(long size, long? waste)
    {
        if (!stock[size].TryPop(out int unit))
        {
            return false;
        }

        long room = capacity - size;
        long[] pairs = Count(room) > 0 ? [] : [.. sizes.TakeWhile(smaller => 2 * smaller <= room).Where(smaller => Count(smaller) > 0 && Count(room - smaller) > (2 * smaller == room ? 1 : 0)).Take(2)];
        long[]? fill = Count(room) > 0 ? [room]
            : pairs is [long only] && (waste is null || LargestSumWithout(only, room - only, room) < room - waste) ? [only, room - only]
            : null;
        work += 10L * sizes.Length;
        if (fill is null)
        {
            stock[size].Push(unit);
            return false;
        }

        fixedBins.Add([unit, .. fill.Select(other => stock[other].Pop())]);
        return true;
    }

    private long LargestSumWithout(long first, long second, long room)
    {
        var sums = new SumSet(room);
        foreach (long size in sizes.TakeWhile(size => size <= room && !sums.Contains(room)).Where(size => size != first && size != second))
        {
            for (int copies = Count(size); copies > 0; copies--)
            {
                work += 10 + sums.Add(size, room);
            }
        }

        return sums.LargestWithin(room);
    }

    private long Finish(long binCount, long patience, bool isProof)
    {
        int[] rest = [.. Left().Order()];
        int free = model.BinCount - fixedBins.Count;
        if (free < 0)
        {
            return 0;
        }

        PlanModel smaller = model.Only(rest) with
        {
            Capacities = [model.Capacities[0][..free]],
            Costs = model.Costs[..free],
            HomesOfBin = model.HomesOfBin[..free],
            Admission = Admission.Open(rest.Length, free),
        };
        (PlanStanding standing, long spent) = solveRest(smaller, patience);
        if (standing.Plan is { } found)
        {
            int[] plan = model.EmptyPlan();
            foreach ((int unit, int bin) in rest.Zip(found).Concat(fixedBins.SelectMany((units, index) => units.Select(unit => (unit, free + index)))))
            {
                plan[unit] = bin;
            }

            context.Incumbent.OfferPlan(plan, GeneralStages.ExactFills);
        }

        if (isProof && standing.Bound > binCount - fixedBins.Count)
        {
            context.Incumbent.RuleOut(binCount, GeneralStages.ExactFills);
        }

        return spent;
    }
}
