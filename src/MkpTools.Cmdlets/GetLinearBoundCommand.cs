using System.Management.Automation;
using MkpTools.Bounds;
using MkpTools.Model;

namespace MkpTools.Cmdlets;

[Cmdlet(VerbsCommon.Get, "LinearBound", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(MkpBound))]
public sealed class GetLinearBoundCommand : InstanceCmdlet
{
    private protected override object Process(MkpInstance instance, WorkContext context) => MkpBounds.Linear(instance);
}
