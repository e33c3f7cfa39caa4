namespace MkpTools.Model;

/// <summary>An item that a solution leaves out, as a flat row.</summary>
/// <param name="Name">The item's name.</param>
/// <param name="ItemIndex">The position in the instance's items, from 0.</param>
/// <param name="Weight">The item's weight.</param>
/// <param name="Profit">The item's profit.</param>
public sealed record MkpUnpackedItem(string Name, int ItemIndex, decimal Weight, decimal Profit);
