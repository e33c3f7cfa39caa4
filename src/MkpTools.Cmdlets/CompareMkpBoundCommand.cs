using System.Management.Automation;
using MkpTools.Model;
using MkpTools.Reporting;

namespace MkpTools.Cmdlets;

[Cmdlet(VerbsData.Compare, "MkpBound", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(BoundComparison))]
public sealed class CompareMkpBoundCommand : InstanceCmdlet
{
    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = 1;

    private protected override int Parallelism => ThrottleLimit;

    private protected override object Process(MkpInstance instance, WorkContext context)
    {
        var row = BoundComparison.Of(instance, context.Cancellation);
        context.Verbose($"The tightest bound of '{row.Name}' is {row.BestMethod}.");
        return row;
    }
}
