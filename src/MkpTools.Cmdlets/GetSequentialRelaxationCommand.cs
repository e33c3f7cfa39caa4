using System.Management.Automation;
using MkpTools.Bounds;
using MkpTools.Model;

namespace MkpTools.Cmdlets;

[Cmdlet(VerbsCommon.Get, "SequentialRelaxation", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SequentialPiece))]
public sealed class GetSequentialRelaxationCommand : SequentialCmdlet
{
    private protected override object Process(MkpInstance instance, WorkContext context) => MkpBounds.SequentialPieces(instance, Options, context.Cancellation);
}
