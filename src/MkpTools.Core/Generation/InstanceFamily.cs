namespace MkpTools.Generation;

/// <summary>The literature's recipes for random instances.</summary>
public enum InstanceFamily
{
    /// <summary>Similar capacities that add up to half the weight, as in the FK sets and Set 6.</summary>
    Pisinger,

    /// <summary>Dissimilar capacities that add up to a share sigma of the weight, as in the SMALL set.</summary>
    Kataoka,
}
