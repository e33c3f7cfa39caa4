using MkpTools.Bounds.Lagrangian;
using MkpTools.Solving.Beam;

namespace MkpTools.Solving.Exact;

/// <summary>
/// Asks the beam for any packing that earns a target, and lets it choose the items. Each round bisects between the
/// incumbent and the bound, and the next round has a wider beam. It suits problems where many selections earn the same.
/// </summary>
internal sealed class TargetSearch(SharedModel model, CancellationToken cancellation)
{
    private readonly Incumbent incumbent = model.Incumbent;

    public IEnumerable<long> Run()
    {
        var pricer = new Pricer(model.Problem);
        for (int width = 1; width <= BeamSearch.MaxWidth(model.Problem); width *= 4)
        {
            long highest = incumbent.Bound;
            for (bool isFirst = true; (highest = Math.Min(highest, incumbent.Bound)) > incumbent.Profit; isFirst = false)
            {
                long target = isFirst ? highest : highest - ((highest - incumbent.Profit) / 2);
                yield return 300L * model.Problem.Source.ItemCount;
                if (model.AboutTarget(target, cancellation) is not { } question)
                {
                    incumbent.OfferBound(target - 1, Stages.TargetSearch);
                    continue;
                }

                var beam = new BeamSearch(question, pricer);
                long tw = 0;
                foreach (long work in beam.Run(width, cancellation).TakeWhile(_ => target > incumbent.Profit && target <= incumbent.Bound))
                {
                    tw += work;
                    yield return work;
                }

                Tune.Say($"target w{width} T {target} [{incumbent.Profit},{incumbent.Bound}] waste {question.MaxWaste} opt {question.Domain.Most.Sum() - question.Domain.Least.Sum()} {beam.Kind} prom {beam.Promise:F1} {beam.Verdict} {tw / 1000000}ms");
                if (beam.Verdict == Verdict.Found)
                {
                    incumbent.OfferPacking(beam.Answer, Stages.TargetSearch);
                }
                else if (beam.Verdict == Verdict.Refuted)
                {
                    incumbent.OfferBound(target - 1, Stages.TargetSearch);
                }
                else if (target > incumbent.Profit)
                {
                    highest = target - 1;
                }
            }
        }
    }
}
