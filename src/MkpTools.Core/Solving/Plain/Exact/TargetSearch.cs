using MkpTools.Solving.Plain.Beam;

namespace MkpTools.Solving.Plain.Exact;

/// <summary>
/// Asks the beam for any packing that earns a target, and lets it choose the items. A round probes from the bound down
/// to just above the incumbent, and the next round has a wider beam. It suits problems where many selections earn the same.
/// </summary>
internal sealed class TargetSearch(SharedModel model, Order order, int seed, CancellationToken cancellation)
{
    // After so many failed bisections, a round ends with a probe just above the incumbent.
    private const int Bisections = 2;

    private readonly Tuning tuning = model.Problem.Tuning;
    private readonly Random random = new(seed + (int)order);
    private readonly Incumbent incumbent = model.Incumbent;
    private readonly PatternLister lister = new(model.Problem);
    private BeamSearch? lastPromising;

    public IEnumerable<long> Run()
    {
        for (int width = tuning.FirstWidth; width <= BeamSearch.MaxWidth(model.Problem); width *= tuning.WidthGrowth)
        {
            foreach (long work in Round(width))
            {
                yield return work;
            }
        }
    }

    private IEnumerable<long> Round(int width)
    {
        // The optimum is usually just below the bound, so the probes move down in growing strides, and then bisect.
        // While the incumbent is far off, a better one matters more, and they bisect at once.
        long highest = incumbent.Bound;
        long stride = 0;
        for (int failedHalves = 0; failedHalves <= Bisections && (highest = Math.Min(highest, incumbent.Bound)) > incumbent.Profit;)
        {
            long half = (highest - incumbent.Profit) / 2;
            long step = half > highest / tuning.FarDivisor ? half : Math.Min(stride, half);
            long target = failedHalves == Bisections ? incumbent.Profit + 1 : highest - step;
            foreach (long work in Probe(target, width))
            {
                yield return work;
            }

            bool isOpen = Matters(target);
            failedHalves += failedHalves == Bisections || (isOpen && step == half) ? 1 : 0;
            highest = isOpen ? target - 1 : highest;
            stride = step > stride ? stride : Math.Max(step + 1, half / tuning.LeastStrideDivisor) * tuning.StrideGrowth;
        }
    }

    private bool Matters(long target) => target > incumbent.Profit && target <= incumbent.Bound;

    private IEnumerable<long> Probe(long target, int width)
    {
        yield return WorkCost.KnapsackItem * model.Problem.Source.ItemCount;
        if (model.AboutTarget(target, cancellation) is not { } question)
        {
            incumbent.OfferBound(target - 1, Stages.TargetSearch);
            yield break;
        }

        var beam = new BeamSearch(question, lister);
        foreach (long work in Run(beam, width, order, target))
        {
            yield return work;
        }

        if (beam.Verdict == Verdict.Refuted)
        {
            incumbent.OfferBound(target - 1, Stages.TargetSearch);
        }
        else if (Matters(target) && beam.Promise > tuning.SecondTryBits)
        {
            yield return WorkCost.SuggestSelection;
            if (beam.SuggestSelection(random) is { } counts && model.AboutSelection(counts) is { } selection)
            {
                foreach (long work in Run(new BeamSearch(selection, lister), width, Order.HeaviestItem, target))
                {
                    yield return work;
                }
            }
        }
    }

    private IEnumerable<long> Run(BeamSearch beam, int width, Order beamOrder, long target)
    {
        if (lastPromising is not null)
        {
            beam.StartFrom(lastPromising);
        }

        foreach (long work in beam.Run(width, beamOrder, cancellation).TakeWhile(_ => Matters(target)))
        {
            yield return work;
        }

        lastPromising = beam.Promise > 0 && !beam.Question.IsSelection ? beam : lastPromising;
        if (beam.Verdict == Verdict.Found)
        {
            incumbent.OfferPacking(beam.Answer, Stages.TargetSearch);
        }
    }
}
