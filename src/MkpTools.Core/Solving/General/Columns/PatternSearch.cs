using MkpTools.Solving.General.Modelling;

namespace MkpTools.Solving.General.Columns;

/// <summary>Takes turns between raising the pattern bound and diving for plans.</summary>
/// <param name="context">The search.</param>
/// <param name="kinds">Of the search's model, or of one that drops some of its rules.</param>
internal sealed class PatternSearch(PlanContext context, Kinds kinds)
{
    private volatile Certificate? certificate;

    /// <summary>The best prices of the whole model, once column generation has had its first turn.</summary>
    public Certificate? Certificate => certificate;

    public IEnumerable<long> Run()
    {
        var generation = new ColumnGeneration(context, kinds);
        bool dives = context.Settings.Has(GeneralStages.Dive) && kinds.Model.CountsMoves == context.Model.CountsMoves;
        yield return generation.Start();
        context.Incumbent.OfferBound(generation.Best!.Bound, GeneralStages.PatternBound);
        generation.Master.Add(kinds.PatternsOf(context.Incumbent.Standing.Plan ?? context.Draft).Where(_ => context.Incumbent.Standing.Plan is not null));
        var dive = new Dive(context, kinds, generation);
        bool isSettled = false;
        for (long turn = context.Tuning.PatternTurn; dives || !isSettled; turn += turn / 2)
        {
            if (!isSettled)
            {
                dive.Surface();
                foreach (long work in Take(turn, RaiseBound(generation)))
                {
                    yield return work;
                }

                isSettled = generation.IsExhausted || !generation.IsSolved;
                certificate = generation.Best is { } best && (certificate is null || best.Prices.Approximately(best.Sum) > certificate.Prices.Approximately(certificate.Sum)) ? best : certificate;
            }

            for (long end = isSettled ? long.MaxValue : turn / 2; dives && end > 0;)
            {
                foreach (long work in dive.Descend())
                {
                    end -= work;
                    yield return work;
                }
            }
        }
    }

    private static IEnumerable<long> Take(long work, IEnumerable<long> steps) => steps.TakeWhile(step => (work -= step) + step > 0);

    /// <summary>The first time, it stops soon after the LP shows that the bound cannot rise, since a dive often ends the search.</summary>
    private IEnumerable<long> RaiseBound(ColumnGeneration generation)
    {
        int roundsLeft = certificate is null ? context.Tuning.RoundsPastBound : int.MaxValue;
        foreach (long work in generation.Solve(context.Tuning.MostPricingSteps))
        {
            context.Incumbent.OfferBound(generation.Best?.Bound ?? 0, GeneralStages.PatternBound);
            yield return work;
            if (generation.Master.Loss <= context.Incumbent.Bound + generation.Master.Noise && roundsLeft-- == 0)
            {
                break;
            }
        }
    }
}
