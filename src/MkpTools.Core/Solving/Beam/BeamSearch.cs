using MkpTools.Bounds.Lagrangian;

namespace MkpTools.Solving.Beam;

internal enum Verdict
{
    /// <summary>A wider beam may settle it.</summary>
    Open,
    Found,
    Refuted,

    /// <summary>There are too many patterns to list, and the numbers are too large for tables.</summary>
    OutOfReach,
}

/// <summary>
/// Answers a question knapsack by knapsack, keeping at each level the partial packings with the most ways to finish.
/// If none had to be dropped for lack of width, the search was exhaustive and "no" is a proof.
/// </summary>
internal sealed class BeamSearch(Question question, Pricer pricer)
{
    static readonly int Evaluations = (int)Tune.D("EV", 8), RootEvaluations = (int)Tune.D("ROOTEV", 300); static readonly double Fan = Tune.D("FAN", 2); static readonly bool Dbg = Tune.D("DBG", 0) > 0;
    static readonly int CellsPerPattern = (int)Tune.D("CPP", 40);
    private const int LongestList = 60_000;
    private const long MemoryLimit = 250_000_000;

    private readonly PartialPacking root = new(question);

    public Question Question => question;

    public Verdict Verdict { get; private set; }

    /// <summary>Each item's knapsack, once the verdict is Found.</summary>
    public int[] Answer { get; private set; } = [];

    /// <summary>The estimated number of answers, in bits, after the first run.</summary>
    public double Promise => root.Promise;
    public string Kind = "";

    /// <summary>The widest beam that fits in memory.</summary>
    public static int MaxWidth(GroupedProblem problem) => (int)(MemoryLimit / (Fan + 1) / (400 + (8 * (problem.SizeCount + problem.BinCount))));

    /// <summary>Runs in small steps, and yields the work of each.</summary>
    public IEnumerable<long> Run(int width, CancellationToken cancellation)
    {
        if (root.IsAnswer)
        {
            (Verdict, Answer) = (Verdict.Found, question.Problem.Unfold([]));
            yield break;
        }

        long pricingWork = pricer.Work;
        IPatternSpace? space = ChooseSpace(width, cancellation);
        yield return pricer.Work - pricingWork;
        if (space is null)
        {
            Verdict = Verdict.OutOfReach;
            yield break;
        }

        var estimate = new CompletionEstimate(question, space);
        var branching = new Branching(question, space, estimate);
        long reported = 0;
        long NewWork() => -reported + (reported = space.Work + estimate.Work + branching.Work);

        if (root.BinLogs.Length == 0)
        {
            double wastePrice = Math.Log2(1 + (question.Problem.Source.KnapsackCount / (question.MaxWaste + 1.0)));
            root.Prices[^1] = root.Prices[^2] = (float)Math.Log(Math.Max(wastePrice, 1e-18) / 2);
        }

        space.KeepFor(null);
        estimate.Update(root, RootEvaluations, cancellation);
        bool isComplete = space.IsComplete;
        for (List<PartialPacking> level = [root]; level.Count > 0;)
        {
            if (Dbg) { Console.Write($"{level[0].Promise:F1}/{level.Count}/w{level[0].MaxWaste} "); }
            space.KeepFor(level);
            var shortlist = new Shortlist((int)(width * Fan) + 1);
            foreach (PartialPacking state in level)
            {
                cancellation.ThrowIfCancellationRequested();
                branching.Expand(state, shortlist);
                yield return NewWork();
            }

            level = [];
            HashSet<PartialPacking> seen = new(PartialPacking.SameRest);
            foreach ((PartialPacking parent, Placement placement) in shortlist.Take())
            {
                cancellation.ThrowIfCancellationRequested();
                var child = new PartialPacking(question, parent, placement);
                if (child.IsAnswer)
                {
                    (Verdict, Answer) = (Verdict.Found, question.Problem.Unfold(child.Placements()));
                    yield break;
                }

                if (child.LargestBin >= 0 && seen.Add(child))
                {
                    estimate.Update(child, Evaluations, cancellation);
                    level.Add(child);
                    yield return NewWork();
                }
            }

            level = [.. level.OrderByDescending(state => state.Promise)];
            isComplete = isComplete && shortlist.IsComplete && level.Skip(width).All(branching.Refutes);
            level.RemoveRange(Math.Min(width, level.Count), Math.Max(0, level.Count - width));
        }

        Verdict = isComplete ? Verdict.Refuted : Verdict.Open;
    }

    /// <summary>A list if it is cheaper than the tables, or if they are too large.</summary>
    private IPatternSpace? ChooseSpace(int width, CancellationToken cancellation)
    {
        long? cells = TableSpace.CellsFor(question);
        int limit = (int)Math.Min(LongestList, cells / CellsPerPattern ?? LongestList);
        PatternList? list = PatternList.Find(question, pricer, limit, mayBePartial: cells is null, cancellation);
        Kind = list is null ? "table" : $"list{list.Patterns.Length}{(list.IsComplete ? "" : "?")}";
        return list is not null ? new ListSpace(question.Problem, list) : cells is null ? null : new TableSpace(question);
    }
}
