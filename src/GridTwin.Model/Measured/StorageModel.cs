namespace GridTwin.Model;

/// <summary>How a store's level follows from its power, so that the model can be compared with the meters.</summary>
/// <param name="Level">What its gauge usually shows.</param>
/// <param name="KwhAt">The energy that it holds at a reading of that gauge.</param>
/// <param name="StoredKw">The rate of change of that energy, at a metered power and an energy held.</param>
/// <param name="StartingWith">The same store, starting with this energy as far as it fits.</param>
internal sealed record StorageModel(
    Quantity Level,
    Func<double, double> KwhAt,
    Func<double, double, double> StoredKw,
    Func<double, Asset> StartingWith
)
{
    /// <summary>Below this share of the rating, a meter shows noise and not a running converter.</summary>
    public const double IdleShare = 0.02;

    public double KwhOf(Quantity quantity, double reading) => quantity == Quantity.StoredKwh ? reading : KwhAt(reading);
}
