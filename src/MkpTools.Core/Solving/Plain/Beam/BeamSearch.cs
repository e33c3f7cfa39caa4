using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

internal enum Verdict
{
    /// <summary>A wider beam may settle it.</summary>
    Open,
    Found,
    Refuted,
}

/// <summary>
/// Answers a question knapsack by knapsack, keeping at each level the partial packings with the most ways to finish.
/// If it had every pattern, and dropped no state for lack of width, the search was exhaustive and "no" is a proof.
/// </summary>
internal sealed class BeamSearch(Question question, PatternLister lister)
{
    public const int FirstWidth = 8;

    private const long MemoryLimit = 150_000_000;
    private const int RootRounds = 8;
    private const int EvaluationsPerRound = 40;

    // A listed pattern costs about as much as this many table cells.
    private const int CellsPerPattern = 40;
    private const int LongestList = 60_000;
    private const int LikelyList = 20_000;
    private const int LargeTable = 600_000;

    private readonly PartialPacking root = new(question);
    private bool lacksPatterns;

    public Question Question => question;

    public Verdict Verdict { get; private set; }

    /// <summary>Each item's knapsack, once the verdict is Found.</summary>
    public int[] Answer { get; private set; } = [];

    /// <summary>The estimated number of answers, in bits; zero before the first run.</summary>
    public double Promise => root.Promise;

    /// <summary>The widest beam that fits in memory: a level and its children, with two numbers per size and bin each.</summary>
    public static int MaxWidth(GroupedProblem problem) => (int)(MemoryLimit / 3 / (400 + (8 * (problem.SizeCount + problem.BinCount))));

    /// <summary>Starts from the prices of a similar question, which saves most of the work at the root.</summary>
    public void StartFrom(BeamSearch earlier) => earlier.root.Prices.AsSpan(..^2).CopyTo(root.Prices);

    /// <summary>After a run: a selection of items that is likely to have a packing, if one can be found.</summary>
    public int[]? SuggestSelection(Random random) => LikelySelection.Find(question, root, random);

    /// <summary>Runs in small steps, and yields the work of each.</summary>
    public IEnumerable<long> Run(int width, Order order, CancellationToken cancellation)
    {
        if (root.IsAnswer)
        {
            (Verdict, Answer) = (Verdict.Found, question.Problem.Unfold([]));
            yield break;
        }

        // A list if it is cheaper than the tables, or if they are too large. Only then will a partial one do.
        long? cells = TableSpace.CellsFor(question);
        int limit = (int)Math.Min(LongestList, cells / CellsPerPattern ?? LongestList);
        PatternList? list = lister.Find(question, limit, cells is null ? (long)(400_000 * Math.Sqrt(width)) : 10L * limit, cells is null, cancellation);
        yield return lister.TakeWork();
        if (list is null && cells is null)
        {
            yield break;
        }

        using TableSpace? table = list is null ? new TableSpace(question) : null;
        var stepper = new LevelStepper(question, order, table ?? (IPatternSpace)new ListSpace(question.Problem, list!), cancellation);
        double last = double.MaxValue;
        for (int round = 0; round < RootRounds; round++)
        {
            double bits = stepper.Estimate(root, EvaluationsPerRound);
            yield return stepper.TakeWork();
            if (bits < -1 || last - bits < 1)
            {
                break;
            }

            last = bits;
        }

        if (table is not null && cells > LargeTable && Promise > 5 && OnLikelyPatterns(table, order, cancellation) is { } quicker)
        {
            foreach (long work in Descend(width, quicker, isComplete: false, cancellation).Prepend(stepper.TakeWork()))
            {
                yield return work;
            }

            // Only the tables can refute, and only they help if the list ran dry. Otherwise a wider beam is the better bet.
            if (Verdict == Verdict.Found || (!lacksPatterns && Promise > 20 && width < 500))
            {
                yield break;
            }
        }

        // A step on large tables is dear, so they reach each width a round or two later.
        width = table is null ? width : (int)Math.Max(1, width / Math.Max(1, cells!.Value / LargeTable));
        foreach (long work in Descend(width, stepper, isComplete: !(list?.CompleteFrom > question.Target), cancellation))
        {
            yield return work;
        }
    }

    private IEnumerable<long> Descend(int width, LevelStepper stepper, bool isComplete, CancellationToken cancellation)
    {
        lacksPatterns = !isComplete;
        var level = new Level([root], isComplete);
        while (level.States.Count > 0)
        {
            foreach (long work in stepper.Step(level, width))
            {
                yield return work;
            }

            level = stepper.Next;
            if (level.States is [{ IsAnswer: true } answer])
            {
                (Verdict, Answer) = (Verdict.Found, question.Problem.Unfold(answer.Placements()));
                yield break;
            }

            // A partial list runs dry towards the end, where few items are left and all their patterns can be listed.
            if (lacksPatterns && level.States.Count > 0 && lister.FindFor(level.States, LongestList / 4, 200_000, cancellation) is { } rest)
            {
                (stepper, lacksPatterns) = (new LevelStepper(question, stepper.Order, new ListSpace(question.Problem, rest), cancellation), false);
                level.States.ForEach(state => stepper.Estimate(state, EvaluationsPerRound));
            }

            yield return lister.TakeWork();
        }

        Verdict = level.IsExhaustive ? Verdict.Refuted : Verdict.Open;
    }

    /// <summary>Null if the likely patterns alone lose too much of the promise.</summary>
    private LevelStepper? OnLikelyPatterns(TableSpace table, Order order, CancellationToken cancellation)
    {
        PatternList likely = LikelyPatterns.Find(question, table, root, LikelyList, cancellation);
        var stepper = new LevelStepper(question, order, new ListSpace(question.Problem, likely), cancellation);
        var trial = new PartialPacking(question);
        root.Prices.CopyTo(trial.Prices, 0);
        stepper.Estimate(trial, EvaluationsPerRound);
        return trial.Promise > Math.Max(Promise / 2, Promise - question.Problem.Source.KnapsackCount) ? stepper : null;
    }
}
