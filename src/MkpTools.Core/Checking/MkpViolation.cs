namespace MkpTools.Checking;

/// <summary>One way in which a solution is wrong, as a flat row.</summary>
/// <param name="Name">The instance's name.</param>
/// <param name="Kind">The rule that is broken.</param>
/// <param name="Message">What is wrong, and where.</param>
public sealed record MkpViolation(string Name, ViolationKind Kind, string Message)
{
    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
