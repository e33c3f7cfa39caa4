namespace MkpTools.Checking;

/// <summary>The rules that a solution can break.</summary>
public enum ViolationKind
{
    /// <summary>A row does not point at exactly one item of the instance.</summary>
    UnknownItem,

    /// <summary>A row does not point at exactly one knapsack of the instance.</summary>
    UnknownKnapsack,

    /// <summary>An item or a knapsack is listed twice.</summary>
    Duplicate,

    /// <summary>An item or a knapsack is not listed.</summary>
    Missing,

    /// <summary>A knapsack holds more than its capacity.</summary>
    OverCapacity,

    /// <summary>A number in a row differs from the instance or from the assignments.</summary>
    WrongRow,

    /// <summary>The profit is not that of the packed items.</summary>
    WrongProfit,

    /// <summary>A packing is at hand that earns more than the upper bound.</summary>
    WrongBound,

    /// <summary>The status does not follow from the profit and the bound.</summary>
    WrongStatus,

    /// <summary>The gap does not follow from the profit and the bound.</summary>
    WrongGap,
}
