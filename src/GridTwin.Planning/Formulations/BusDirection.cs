namespace GridTwin.Planning;

/// <summary>Which way a power flows between an asset and its bus.</summary>
internal enum BusDirection
{
    /// <summary>The asset supplies the bus, as a generator or a discharging battery does.</summary>
    Supply = -1,

    /// <summary>Nothing flows, as with reserve that is only held.</summary>
    None = 0,

    /// <summary>The asset draws from the bus, as a load or a charging car does.</summary>
    Draw = 1,
}

internal static class BusDirections
{
    /// <summary>The direction of a power that is positive when it is drawn.</summary>
    public static BusDirection Of(double drawKw) => (BusDirection)Math.Sign(drawKw);

    /// <summary>1 for a draw, −1 for a supply, and 0 for neither.</summary>
    public static int Sign(this BusDirection direction) => (int)direction;
}
