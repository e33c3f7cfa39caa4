using System.Management.Automation;
using MkpTools.Model;

namespace MkpTools.Cmdlets;

[Cmdlet(VerbsData.Import, "MkpInstance", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(MkpInstance))]
public sealed class ImportMkpInstanceCommand : InstanceCmdlet
{
    private protected override object? Process(MkpInstance instance, WorkContext context) => instance;
}
