using MkpTools.Model;

namespace MkpTools.Engines;

/// <summary>The general-purpose solvers that the native plug-in provides.</summary>
internal interface IEngine
{
    ILinearProgram CreateLinearProgram();

    /// <summary>Solves the assignment model in exact integer arithmetic, until it is done or cancelled.</summary>
    AssignmentResult SolveAssignment(Problem problem, AssignmentOptions options, CancellationToken cancellation);
}

/// <param name="LeastProfit">Packings that earn less are of no interest.</param>
/// <param name="Threads">The number of search workers.</param>
/// <param name="Seed">The solver's random seed.</param>
/// <param name="WorkLimit">A limit on the solver's own repeatable clock, roughly in seconds.</param>
internal readonly record struct AssignmentOptions(long LeastProfit, int Threads, int Seed, double WorkLimit);

/// <param name="KnapsackOf">The best packing found, if any.</param>
/// <param name="IsComplete">No packing of interest is better than the one returned.</param>
internal readonly record struct AssignmentResult(int[]? KnapsackOf, bool IsComplete);
