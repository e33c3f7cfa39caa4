namespace MkpTools.Engines;

/// <summary>What the native plug-in provides.</summary>
internal interface IEngine
{
    ILinearProgram CreateLinearProgram();
}
