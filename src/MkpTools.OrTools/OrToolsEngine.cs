using MkpTools.Engines;
using MkpTools.Model;

namespace MkpTools.OrTools;

/// <summary>The plug-in's entry point, which <see cref="EngineLoader"/> finds by name.</summary>
internal sealed class OrToolsEngine : IEngine
{
    public ILinearProgram CreateLinearProgram() => new GlopProgram();

    public AssignmentResult SolveAssignment(Problem problem, AssignmentOptions options, CancellationToken cancellation) =>
        CpSatAssignment.Solve(problem, options, cancellation);
}
