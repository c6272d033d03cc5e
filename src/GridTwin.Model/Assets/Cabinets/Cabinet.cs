namespace GridTwin.Model;

/// <summary>
/// A charging cabinet, whose power or plugs some cars and vehicles share. Its power is the sum of theirs, and draws
/// nothing more.
/// </summary>
/// <param name="Id">The asset's id.</param>
/// <param name="LimitKw">The most that they can charge together, and the most that they can discharge.</param>
/// <param name="Plugs">How many can be connected at a time. Null means all.</param>
/// <param name="ChangeOver">How long a plug carries nothing between two vehicles.</param>
internal sealed record Cabinet(string Id, double LimitKw, int? Plugs, Duration ChangeOver) : Asset(Id)
{
    public const string Key = "cabinet";

    /// <summary>A full vehicle does not take a shared plug again until it has lost this much of its charge.</summary>
    public const double TopUpSoc = 0.01;

    public override string Type => Key;

    public override int DrawSign => 0;

    public override bool HasPhases => false;

    /// <summary>How many chargers and vehicles share it.</summary>
    public int PlacesAmong(IEnumerable<Asset> assets)
    {
        int PlacesOf(Asset asset)
        {
            var chargers = asset is CarPark park ? park.Hardware.Chargers : 1;
            var rounds = Math.DivRem(chargers, asset.CabinetIds.Count, out var rest);
            return (rounds * asset.CabinetIds.Count(id => id == Id))
                + asset.CabinetIds.Take(rest).Count(id => id == Id);
        }

        return assets.Where(asset => asset.CabinetIds.Contains(Id)).Sum(PlacesOf);
    }

    /// <summary>What a fault leaves of its power. A cabinet without a limit has one only while it has failed.</summary>
    public double AvailableKw(double availability) => availability > 0 ? availability * LimitKw : 0;

    /// <summary>
    /// Who has the plugs from now on. A vehicle keeps its plug for as long as it asks for power, and may have it back
    /// during the change-over. The others get the free plugs in order.
    /// </summary>
    /// <param name="before">The plugs that were not free until now.</param>
    /// <param name="asking">The ids of the cars and vehicles that ask for power.</param>
    /// <param name="now">The present instant.</param>
    public List<Plug> Connect(IEnumerable<Plug> before, IReadOnlyList<string> asking, Instant now)
    {
        var plugs = before
            .Select(plug => asking.Contains(plug.VehicleId) ? Plug.InUseBy(plug.VehicleId) : Released(plug, now))
            .Where(plug => plug.FreeAt > now)
            .ToList();
        var waiting = asking.Except(plugs.ConvertAll(plug => plug.VehicleId));
        return [.. plugs, .. waiting.Take((Plugs ?? int.MaxValue) - plugs.Count).Select(Plug.InUseBy)];
    }

    /// <summary>A plug whose vehicle takes no power from now on.</summary>
    public Plug Released(Plug plug, Instant now) => plug with { FreeAt = Instant.Min(plug.FreeAt, now + ChangeOver) };

    /// <summary>Its cars and vehicles are priced themselves.</summary>
    public override void AddToLedger(AssetTrace trace, Ledger ledger) { }
}

/// <summary>A plug that is in use or in a change-over, and when another vehicle can have power from it.</summary>
internal readonly record struct Plug(string VehicleId, Instant FreeAt)
{
    public bool IsInUse => FreeAt == Instant.MaxValue;

    public static Plug InUseBy(string vehicleId) => new(vehicleId, FreeAt: Instant.MaxValue);
}
