using MkpTools.Model;

namespace MkpTools.Solving.Plain.Heuristics;

/// <summary>
/// Improves a packing of a small part of the problem, within a limit on the work. It is the heuristics' one call back
/// to the exact search, and never runs a heuristic that would call it again.
/// </summary>
internal delegate (int[] KnapsackOf, long Work) PartSolver(Problem part, int[] start, long workLimit, int seed);
