namespace MkpTools.Solving.Plain.Beam;

/// <summary>Limited-memory BFGS with a diagonal preconditioner, made for a handful of steps from a good start.</summary>
internal sealed class Descent(int capacity)
{
    private const int Memory = 6;

    // A step that fails is tried again so often, each time shortened to this share.
    private const int Tries = 4;
    private const double Backtrack = 0.3;
    private const double LeastCurvature = 1e-9;

    private readonly double[][] moves = Rows(Memory, capacity);
    private readonly double[][] changes = Rows(Memory, capacity);
    private readonly double[] inverseCurvatures = new double[Memory];
    private readonly double[] shares = new double[Memory];
    private readonly double[] direction = new double[capacity];
    private readonly double[] trial = new double[capacity];
    private double[] gradient = new double[capacity];
    private double[] diagonal = new double[capacity];
    private double[] trialGradient = new double[capacity];
    private double[] trialDiagonal = new double[capacity];

    public interface IFunction
    {
        /// <summary>The value at a point, with the gradient and a positive estimate of the Hessian's diagonal.</summary>
        double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> diagonal);

        /// <summary>The point last evaluated is the best so far.</summary>
        void Keep();

        /// <summary>The share of a move that is safe to try.</summary>
        double Trust(ReadOnlySpan<double> move);
    }

    /// <summary>Moves the point downhill until the value is below the floor, the gains are below the tolerance or the evaluations are spent.</summary>
    public double Minimize(
        IFunction function, Span<double> point, int evaluations, double floor, double tolerance, CancellationToken cancellation)
    {
        int length = point.Length;
        double value = function.Evaluate(point, gradient, diagonal);
        function.Keep();
        int stored = 0;
        while (evaluations > 1 && value >= floor)
        {
            cancellation.ThrowIfCancellationRequested();
            double slope = FindDirection(length, stored);
            if (-slope < tolerance)
            {
                break;
            }

            double step = function.Trust(direction.AsSpan(0, length));
            double reached = value;
            for (int tries = 0; tries < Tries && evaluations > 1 && !(reached < value); tries++, step *= Backtrack, evaluations--)
            {
                for (int index = 0; index < length; index++)
                {
                    trial[index] = point[index] + (step * direction[index]);
                }

                reached = function.Evaluate(trial.AsSpan(0, length), trialGradient, trialDiagonal);
            }

            if (!(reached < value))
            {
                if (stored == 0)
                {
                    break;
                }

                stored = 0;
                continue;
            }

            function.Keep();
            stored += Remember(point, stored % Memory) ? 1 : stored >= Memory ? -stored : 0;
            trial.AsSpan(0, length).CopyTo(point);
            (gradient, trialGradient, diagonal, trialDiagonal, value) = (trialGradient, gradient, trialDiagonal, diagonal, reached);
        }

        return value;
    }

    private bool Remember(ReadOnlySpan<double> point, int slot)
    {
        for (int index = 0; index < point.Length; index++)
        {
            moves[slot][index] = trial[index] - point[index];
            changes[slot][index] = trialGradient[index] - gradient[index];
        }

        double curvature = Dot(moves[slot], changes[slot], point.Length);
        inverseCurvatures[slot] = 1 / curvature;
        return curvature > LeastCurvature;
    }

    /// <summary>The two-loop recursion. Returns the slope along the direction.</summary>
    private double FindDirection(int length, int stored)
    {
        for (int index = 0; index < length; index++)
        {
            direction[index] = -gradient[index];
        }

        int oldest = Math.Max(0, stored - Memory);
        for (int pair = stored - 1; pair >= oldest; pair--)
        {
            int slot = pair % Memory;
            shares[slot] = inverseCurvatures[slot] * Dot(moves[slot], direction, length);
            AddMultiple(changes[slot], -shares[slot], length);
        }

        for (int index = 0; index < length; index++)
        {
            direction[index] /= diagonal[index];
        }

        for (int pair = oldest; pair < stored; pair++)
        {
            int slot = pair % Memory;
            AddMultiple(moves[slot], shares[slot] - (inverseCurvatures[slot] * Dot(changes[slot], direction, length)), length);
        }

        return Dot(gradient, direction, length);
    }

    private void AddMultiple(double[] vector, double factor, int length)
    {
        Span<double> target = direction.AsSpan(0, length);
        for (int index = 0; index < target.Length; index++)
        {
            target[index] += factor * vector[index];
        }
    }

    private static double Dot(double[] left, double[] right, int length)
    {
        double sum = 0;
        for (int index = 0; index < length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    private static double[][] Rows(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];
}
