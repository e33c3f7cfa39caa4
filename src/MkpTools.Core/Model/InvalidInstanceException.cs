namespace MkpTools.Model;

/// <summary>The numbers given do not make an instance; the message names the cause.</summary>
/// <param name="message">The cause, in words for the user.</param>
public sealed class InvalidInstanceException(string message) : Exception(message);
