using MkpTools.Patterns;

namespace MkpTools.Solving.Plain.Beam;

/// <summary>
/// Estimates in how many ways a partial packing can be finished. Let each knapsack draw its pattern on its own, with
/// a price per size, one on waste and one on missing profit. At any prices the total weight of all draws bounds the
/// number of completions. The prices that minimise it make every item appear as often as it should, and show which
/// patterns are likely. The estimate only guides the search; no proof rests on it.
/// </summary>
internal sealed class CompletionEstimate : Descent.IFunction
{
    /// <summary>Below so many bits, less than one completion is left.</summary>
    public const double Hopeless = -1;

    private const double Ln2 = 0.6931471805599453;

    // Independent draws overcount by about a factor e per item, since they let two knapsacks take the same one.
    private const double OvercountBits = 1.2;

    // A step that would gain fewer bits is not taken.
    private const double Tolerance = 0.05;

    // Beyond these odds, in bits, an item is as good as certain.
    private const double CertainBits = 30;

    // The least curvatures, which keep a step finite where the function is flat.
    private const double LeastSizeCurvature = 0.01;
    private const double LeastRateCurvature = 0.1;

    private readonly Question question;
    private readonly GroupedProblem problem;
    private readonly IPatternSpace space;
    private readonly double[] prices;
    private readonly double[] drawnCopies;
    private readonly Descent descent;
    private readonly List<int> sizes = [];
    private readonly double[] point;
    private readonly float[] binLogs;
    private PartialPacking state = null!;
    private double budget;
    private double packedCount;
    private double keptPackedCount;

    public CompletionEstimate(Question question, IPatternSpace space)
    {
        this.question = question;
        problem = question.Problem;
        this.space = space;
        prices = new double[problem.SizeCount];
        drawnCopies = new double[problem.SizeCount];
        descent = new Descent(problem.SizeCount + 2);
        point = new double[problem.SizeCount + 2];
        binLogs = new float[problem.BinCount];
    }

    /// <summary>In about nanoseconds, without that of the pattern space.</summary>
    public long Work { get; private set; }

    public static double SoftPlus(double bits) => bits > CertainBits ? bits : bits < -CertainBits ? 0 : Math.Log2(1 + double.Exp2(bits));

    /// <summary>Improves the prices of a state that has an empty knapsack, and sets its promise. Returns the bound on its completions, in bits.</summary>
    public double Update(PartialPacking partial, int evaluations, CancellationToken cancellation)
    {
        state = partial;
        int largestBin = state.LargestBin;
        space.Focus(state);
        budget = -state.Need * question.WeightPerProfit;
        for (int bin = 0; bin <= largestBin; bin++)
        {
            budget += state.Bins[bin] * problem.Capacities[bin];
        }

        sizes.Clear();
        for (int size = 0; size < problem.SizeCount; size++)
        {
            if (state.Copies[size] > 0)
            {
                point[sizes.Count] = state.Prices[size];
                sizes.Add(size);
                budget -= Required(size) * problem.Weights[size];
            }
        }

        (point[sizes.Count], point[sizes.Count + 1]) = (state.Prices[^2], state.Prices[^1]);
        state.BinLogs = new float[largestBin + 1];
        double bits = descent.Minimize(this, point.AsSpan(0, sizes.Count + 2), evaluations, Hopeless, Tolerance, cancellation);
        for (int index = 0; index < sizes.Count; index++)
        {
            state.Prices[sizes[index]] = (float)point[index];
        }

        (state.Prices[^2], state.Prices[^1]) = ((float)point[sizes.Count], (float)point[sizes.Count + 1]);
        state.Promise = bits - (OvercountBits * keptPackedCount);
        return bits;
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> diagonal)
    {
        Work += (WorkCost.EstimateOpenSize * sizes.Count) + (WorkCost.EstimateAnySize * problem.SizeCount);
        int count = sizes.Count;
        (double lossPrice, double wastePrice) = (Math.Exp(point[count]), Math.Exp(point[count + 1]));
        double bits = (lossPrice * budget) + (wastePrice * state.MaxWaste) + DrawPatterns(point, lossPrice + wastePrice, out double waste);
        (double gain, double gainVariance) = (0, 0);
        packedCount = 0;
        for (int index = 0; index < count; index++)
        {
            int size = sizes[index];
            double drawn = drawnCopies[size];
            (double wanted, double variance) = (Required(size), 0);
            bits -= wanted * point[index];
            for (int most = question.Domain.Most[size], copy = most - state.Copies[size] + Required(size); copy < most; copy++)
            {
                double itemGain = question.Gain(size, copy);
                double odds = (lossPrice * itemGain) - point[index];
                double small = MathF.Exp((float)(-Math.Min(Math.Abs(odds), 2 * CertainBits) * Ln2));
                double chance = (odds > 0 ? 1 : small) / (1 + small);
                bits += Math.Max(odds, 0) + MathF.Log2((float)(1 + small));
                wanted += chance;
                variance += chance * (1 - chance);
                gain += chance * itemGain;
                gainVariance += chance * (1 - chance) * itemGain * itemGain;
            }

            packedCount += wanted;
            gradient[index] = drawn - wanted;

            // The power mean is close to the logarithmic mean, with which one step makes drawn equal wanted.
            double root = (Math.Sqrt(drawn) + Math.Sqrt(wanted)) / 2;
            diagonal[index] = (Ln2 * ((root * root) + variance)) + LeastSizeCurvature;
        }

        gradient[count] = lossPrice * (budget + gain - waste);
        gradient[count + 1] = wastePrice * (state.MaxWaste - waste);
        double wasteVariance = waste * (1 + (1 / (Ln2 * (lossPrice + wastePrice))));
        diagonal[count] = (2 * Ln2 * lossPrice * lossPrice * (wasteVariance + gainVariance)) + Math.Abs(gradient[count]) + LeastRateCurvature;
        diagonal[count + 1] = (2 * Ln2 * wastePrice * wastePrice * wasteVariance) + Math.Abs(gradient[count + 1]) + LeastRateCurvature;
        return bits;
    }

    public void Keep()
    {
        keptPackedCount = packedCount;
        binLogs.AsSpan(0, state.BinLogs.Length).CopyTo(state.BinLogs);
    }

    public double Trust(ReadOnlySpan<double> move) => 1 / Math.Max(1, Math.Max(Math.Abs(move[^1]), Math.Abs(move[^2])));

    private double DrawPatterns(ReadOnlySpan<double> point, double wastePrice, out double waste)
    {
        for (int index = 0; index < sizes.Count; index++)
        {
            prices[sizes[index]] = point[index];
        }

        waste = space.Draw(prices, wastePrice, binLogs, drawnCopies);
        double bits = 0;
        for (int bin = 0; bin <= state.LargestBin; bin++)
        {
            bits += state.Bins[bin] == 0 ? 0 : (double)state.Bins[bin] * binLogs[bin];
        }

        return bits;
    }

    private int Required(int size) => Math.Max(0, state.Copies[size] - (question.Domain.Most[size] - question.Domain.Least[size]));
}
