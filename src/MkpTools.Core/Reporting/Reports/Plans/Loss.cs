using MkpTools.Model;

namespace MkpTools.Reporting.Reports.Plans;

/// <summary>What a report shows of an <see cref="MkpFailover"/>, all of which a saved one still has.</summary>
internal sealed record Loss(string Name, string Lost, FailoverStatus Status, int MoveCount, string? Reason);
