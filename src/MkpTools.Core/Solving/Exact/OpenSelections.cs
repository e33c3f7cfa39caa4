using MkpTools.Bounds.Lagrangian;
using MkpTools.Solving.Beam;

namespace MkpTools.Solving.Exact;

/// <summary>The selections of items that would beat the incumbent, and that the beam has neither packed nor refuted yet.</summary>
internal sealed class OpenSelections(SharedModel model, CancellationToken cancellation)
{
    private readonly HashSet<int[]> asked = new(PatternComparer.Instance);
    private readonly List<Attempt> open = [];
    private readonly Incumbent incumbent = model.Incumbent;
    private readonly int maxWidth = BeamSearch.MaxWidth(model.Problem);

    public int AskedCount => asked.Count;

    /// <summary>The most that an open selection earns.</summary>
    public long Bound => open.Where(Matters).Select(attempt => attempt.Profit).DefaultIfEmpty().Max();

    public bool CanWiden => open.Exists(IsWidenable);

    private Pricer Pricer => field ??= new Pricer(model.Problem);

    /// <summary>The surrogate's items are the optimum more often than not, so they get a second try at once.</summary>
    public IEnumerable<long> AskFirst(bool[] isChosen)
    {
        foreach (long work in Ask([.. model.Problem.Items.Select(items => items.Count(item => isChosen[item]))], Stages.SurrogatePacking))
        {
            yield return work;
        }

        foreach (long work in open is [{ Beam.Promise: > 0 }] ? Widen() : [])
        {
            yield return work;
        }
    }

    /// <summary>Tries a new selection with the narrowest beam, and keeps it if that does not settle it.</summary>
    public IEnumerable<long> Ask(int[] counts, Stages stage)
    {
        if (!asked.Add(counts) || model.AboutSelection(counts) is not { } question)
        {
            return [];
        }

        var attempt = new Attempt(new BeamSearch(question, Pricer), stage);
        open.Add(attempt);
        return Run(attempt);
    }

    static readonly double PromiseScale = Tune.D("PS", 10);
    /// <summary>Tries one selection again, with a wider beam: the one that has had least for what it promises.</summary>
    public IEnumerable<long> Widen()
    {
        open.RemoveAll(attempt => !Matters(attempt));
        Attempt? next = open.Where(IsWidenable).MinBy(attempt => Math.Log2(attempt.Width) - (Math.Clamp(attempt.Beam.Promise, -20, 20) / PromiseScale));
        return next is null ? [] : Run(next);
    }

    private IEnumerable<long> Run(Attempt attempt)
    {
        long tw = 0;
        foreach (long work in Matters(attempt) ? attempt.Beam.Run(attempt.Width, cancellation).TakeWhile(_ => Matters(attempt)) : [])
        {
            tw += work;
            yield return work;
        }

        Tune.Say($"select w{attempt.Width} P {attempt.Profit} [{incumbent.Profit},{incumbent.Bound}] waste {attempt.Beam.Question.MaxWaste} {attempt.Beam.Kind} prom {attempt.Beam.Promise:F1} {attempt.Beam.Verdict} {tw / 1000000}ms open {open.Count}");
        attempt.Width *= 4;
        if (attempt.Beam.Verdict == Verdict.Found)
        {
            incumbent.OfferPacking(attempt.Beam.Answer, attempt.Stage);
        }

        if (attempt.Beam.Verdict is Verdict.Found or Verdict.Refuted)
        {
            open.Remove(attempt);
        }
    }

    private bool Matters(Attempt attempt) => attempt.Profit > incumbent.Profit && attempt.Profit <= incumbent.Bound;

    private bool IsWidenable(Attempt attempt) => Matters(attempt) && attempt.Width <= maxWidth && attempt.Beam.Verdict == Verdict.Open;

    private sealed class Attempt(BeamSearch beam, Stages stage)
    {
        public BeamSearch Beam => beam;

        public Stages Stage => stage;

        public long Profit => beam.Question.Target;

        /// <summary>The width of the next try.</summary>
        public int Width { get; set; } = 1;
    }
}
