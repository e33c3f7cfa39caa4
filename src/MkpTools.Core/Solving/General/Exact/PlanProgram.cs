using MkpTools.Engines;
using MkpTools.Solving.General.Modelling;
using Terms = System.Collections.Generic.List<(int Variable, long Factor)>;

namespace MkpTools.Solving.General.Exact;

/// <summary>A model as an integer program for CP-SAT, with a variable either per pattern, or per kind of unit and bin.</summary>
internal sealed class PlanProgram
{
    // CP-SAT is exact, but its presolve is best trusted far from where 64 bits overflow.
    private const long LargestTotal = 1L << 45;

    private readonly Kinds kinds;
    private readonly IntegerModel program = new();
    private readonly Terms[] cover;
    private readonly Terms lost = [];
    private readonly Terms cost = [];
    private readonly Terms moves = [];
    private Func<long[], IEnumerable<Pattern>> patternsOf = _ => [];

    private PlanProgram(Kinds kinds) => (this.kinds, cover) = (kinds, Array.ConvertAll(kinds.Units.Members, _ => new Terms()));

    public static bool HasSmallTotals(PlanModel model) => model.Profits.Sum() + model.Costs.Sum() <= LargestTotal;

    public static bool HasSmallSizes(PlanModel model) => Array.TrueForAll(model.Sizes, sizes => sizes.Sum() <= LargestTotal);

    /// <summary>The plans whose bins each hold one of these patterns, or a part of it.</summary>
    public static PlanProgram OfPatterns(Kinds kinds, List<Pattern> patterns)
    {
        var result = new PlanProgram(kinds);
        Terms[] bins = Array.ConvertAll(kinds.Bins.Members, _ => new Terms());
        foreach (Pattern pattern in patterns)
        {
            // A use that adds no unit at all is needless.
            int times = result.program.AddVariable(Math.Min(kinds.Bins.Members[pattern.BinKind].Length, pattern.Units.Max(kinds.Count)));
            bins[pattern.BinKind].Add((times, 1));
            result.cost.Add((times, kinds.Cost(pattern.BinKind)));
            result.moves.Add((times, kinds.Moves(pattern)));
            foreach ((int kind, int count) in pattern.Units.CountBy(kind => kind))
            {
                result.cover[kind].Add((times, count));
            }
        }

        result.program.Rows.AddRange(bins.Select((terms, binKind) => (0L, terms, (long)kinds.Bins.Members[binKind].Length)));
        result.patternsOf = values => patterns.SelectMany((pattern, times) => Enumerable.Repeat(pattern, (int)values[times]));
        result.AddCover(isExact: false);
        return result;
    }

    /// <summary>All plans.</summary>
    public static PlanProgram OfAssignments(Kinds kinds)
    {
        var result = new PlanProgram(kinds);
        List<(int BinKind, (int Kind, int Variable)[] Contents)> bins = [];
        for (int binKind = 0; binKind < kinds.Bins.Count; binKind++)
        {
            int? previous = null;
            foreach (int bin in kinds.Bins.Members[binKind])
            {
                bins.Add((binKind, result.AddBin(binKind, bin, ref previous)));
            }
        }

        result.patternsOf = values => bins.Select(bin => new Pattern(bin.BinKind, [.. bin.Contents.SelectMany(entry => Enumerable.Repeat(entry.Kind, (int)values[entry.Variable]))]));
        result.AddCover(isExact: true);
        return result;
    }

    /// <summary>
    /// Offers the best plan that it finds with a loss of at most <paramref name="target"/>, and if the search ends, the
    /// proof that none is better. The program must hold every such plan.
    /// </summary>
    public IntegerResult Settle(IEngine engine, PlanContext context, long target, long work, GeneralStages stage)
    {
        Totals limits = kinds.Model.Limits.Capping(kinds.Model.Goal, target);
        (long, Terms, long)[] caps = [(0, lost, limits.LostProfit), (0, cost, limits.Cost), (0, moves, limits.Moves)];
        int rows = program.Rows.Count;
        program.Rows.AddRange(caps.Where(cap => cap.Item3 != Totals.NoLimit));
        program.Objective = kinds.Model.Goal switch { Goal.LostProfit => lost, Goal.Cost => cost, Goal.Moves => moves, _ => [] };
        IntegerResult result = engine.Solve(program, work, context.Settings.Seed + (int)(work % 1009), context.Cancellation);
        program.Rows.RemoveRange(rows, program.Rows.Count - rows);
        if (result.Values is { } values)
        {
            context.Incumbent.OfferPlan(kinds.PlanOf(patternsOf(values)), stage);
        }

        if (result.IsComplete)
        {
            context.Incumbent.OfferBound(result.Values is { } best ? program.Objective.Sum(term => term.Factor * best[term.Variable]) : target + 1, stage);
        }

        return result with { Work = result.Work + (5000L * program.Uppers.Count) };
    }

    /// <summary>Equal bins are used in order.</summary>
    private (int Kind, int Variable)[] AddBin(int binKind, int bin, ref int? previous)
    {
        PlanModel model = kinds.Model;
        (int Kind, int Variable)[] contents = [.. Enumerable.Range(0, kinds.Units.Count)
            .Where(kind => kinds.MostPerBin(kind, binKind) > 0)
            .Select(kind => (kind, program.AddVariable(kinds.MostPerBin(kind, binKind))))];
        int? isUsed = model.Costs[bin] > 0 ? program.AddVariable(1) : null;
        void Limit(IEnumerable<(int Variable, long Factor)> terms, long limit) =>
            program.Rows.Add(isUsed is { } used ? (-limit, [.. terms, (used, -limit)], 0) : (0, [.. terms], limit));
        foreach ((int kind, int variable) in contents)
        {
            cover[kind].Add((variable, 1));
            moves.Add((variable, kinds.Moves(kind, binKind)));
        }

        for (int resource = 0; resource < model.ResourceCount; resource++)
        {
            Limit(contents.Select(entry => (entry.Variable, model.Sizes[resource][kinds.Unit(entry.Kind)])), model.Capacities[resource][bin]);
        }

        foreach (var holders in contents.SelectMany(entry => model.Apart[kinds.Unit(entry.Kind)].Select(label => (Label: label, entry.Variable))).GroupBy(pair => pair.Label))
        {
            Limit(holders.Select(holder => (holder.Variable, 1L)), 1);
        }

        if (isUsed is { } variableOfUse)
        {
            Limit(contents.Select(entry => (entry.Variable, 1L)), model.UnitCount);
            cost.Add((variableOfUse, model.Costs[bin]));
            program.Rows.AddRange(previous is { } before ? [(0, [(before, 1), (variableOfUse, -1)], 1)] : []);
            previous = variableOfUse;
        }

        return contents;
    }

    private void AddCover(bool isExact)
    {
        for (int kind = 0; kind < cover.Length; kind++)
        {
            foreach (Tier tier in kinds.Tiers[kind])
            {
                int leftOut = program.AddVariable(tier.Count);
                cover[kind].Add((leftOut, 1));
                lost.Add((leftOut, tier.Profit));
                moves.Add((leftOut, kinds.Moves(kind, PlanModel.Out)));
            }

            program.Rows.Add((kinds.Count(kind), cover[kind], isExact ? kinds.Count(kind) : long.MaxValue));
        }

        Array.ForEach([lost, cost, moves], terms => terms.RemoveAll(term => term.Factor == 0));
    }
}
