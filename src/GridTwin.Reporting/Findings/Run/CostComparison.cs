using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// Sets the cost of a run against that of another. A run can be cheaper only because it delivers less, so every text
/// here gives the energy and the cost per kWh with the saving. Energy that parked cars are still owed counts as bought.
/// </summary>
internal sealed class CostComparison(RunRecord run, RunRecord other)
{
    /// <summary>A smaller part of a saving is not worth a mention.</summary>
    public const double NotableShareOfSaving = 0.05;

    private const int PlacesPerKwh = 3;

    private readonly Ledger _own = run.Outcome;
    private readonly Ledger _other = other.Outcome;
    private readonly Wording _words = new(run.Site);

    public double Saving => _other.CostWithOwed - _own.CostWithOwed;

    /// <summary>Null if either run supplies nothing.</summary>
    public double? SavingPerKwh => CostPerKwh(_other) - CostPerKwh(_own);

    public double ExtraDeliveredKwh => _own.EvDeliveredKwh - _other.EvDeliveredKwh;

    /// <summary>The part of the saving that the other run would have made too, had it supplied as little.</summary>
    public double SavedByLessEnergy =>
        CostPerKwh(_other) is > 0 and var perKwh ? (SuppliedKwh(_other) - SuppliedKwh(_own)) * perKwh : 0;

    public bool IsMostlyLessEnergy => Saving >= Figure.SmallestShown && SavedByLessEnergy > Saving / 2;

    /// <summary>With both cars and loads it names them, since comparisons give their costs per kWh to cars.</summary>
    public string PerKwhUnit => HasCars && LoadKwh(_own) > 0 ? "per kWh to cars and loads together" : "per kWh";

    private bool HasCars => run.Site.Assets.Any(asset => asset is CarPark or Vehicle);

    /// <summary>The whole site's cost, for each kWh that its cars and loads get. Null if they get none.</summary>
    public static double? CostPerKwh(Ledger ledger) =>
        SuppliedKwh(ledger) > Tolerance.Kwh ? ledger.CostWithOwed / SuppliedKwh(ledger) : null;

    public static double LoadKwh(Ledger ledger) =>
        ledger.Site.Assets.OfType<Load>().Sum(load => ledger.Trace[load.Id].Total(Quantity.EnergyKwh));

    /// <summary>
    /// Such as "saves 4.00 EUR (10%, or 0.100 EUR per kWh) against X, delivering the same 40 kWh to cars".
    /// </summary>
    public string Clause(string otherName)
    {
        var details = string.Join(", ", ShareOfCost().Concat(PerKwh()));
        var amount = _words.Money(Math.Abs(Saving));
        var aside = details.Length > 0 ? $" ({details})" : "";
        var money = Saving switch
        {
            >= Figure.SmallestShown => $"saves {amount}{aside} against {otherName}",
            <= -Figure.SmallestShown => $"costs {amount} more{aside} than {otherName}",
            _ => $"costs the same{aside} as {otherName}",
        };
        var owed = Math.Abs(Saving - (_other.TotalCost - _own.TotalCost)) >= Figure.SmallestShown;
        var counting = owed ? ", counting what parked cars are owed" : "";
        var how = IsMostlyLessEnergy ? ", mostly by delivering less: " : ", delivering ";
        return $"{money}{counting}{how}{Energy()}{DrainedStorage()}";
    }

    private static double SuppliedKwh(Ledger ledger) => ledger.EvDeliveredKwh + ledger.EvOwedKwh + LoadKwh(ledger);

    private static double StoredAtEndKwh(Ledger ledger) =>
        ledger
            .Site.Assets.Where(asset => asset is not (CarPark or Vehicle))
            .Sum(asset => ledger.Trace[asset.Id].Find(Quantity.StoredKwh)?[^1] ?? 0);

    private static string Against(double ownKwh, double otherKwh, string receivers) =>
        Wording.Amount(ownKwh) == Wording.Amount(otherKwh)
            ? $"the same {Wording.Kwh(ownKwh)} to {receivers}"
            : $"{Wording.Kwh(ownKwh)} to {receivers} in place of {Wording.Amount(otherKwh)}";

    /// <summary>A share of a profit, or of next to nothing, would say nothing.</summary>
    private IEnumerable<string> ShareOfCost()
    {
        var areCosts = Math.Min(_own.CostWithOwed, _other.CostWithOwed) >= Figure.SmallestShown;
        if (areCosts && Math.Abs(Saving) >= Figure.SmallestShown)
            yield return Wording.Percent(Math.Abs(Saving) / _other.CostWithOwed);
    }

    private IEnumerable<string> PerKwh()
    {
        if (SavingPerKwh is not { } perKwh)
            yield break;

        var difference = Figure.Round(perKwh, PlacesPerKwh);
        var amount = _words.WithCurrency(Figure.Format(Math.Abs(difference), PlacesPerKwh));
        if (difference != 0)
            yield return $"{amount} {(difference > 0 ? "less" : "more")} {PerKwhUnit}";
        else if (Math.Abs(Saving) >= Figure.SmallestShown)
            yield return $"about the same {PerKwhUnit}";
    }

    /// <summary>A store that ends emptier has supplied energy that the run did not pay for.</summary>
    private string DrainedStorage()
    {
        var drainedKwh = StoredAtEndKwh(_other) - StoredAtEndKwh(_own);
        var leastKwh = CostPerKwh(_other) is > 0 and var perKwh
            ? NotableShareOfSaving * Saving / perKwh
            : Tolerance.Kwh;
        var matters = Saving >= Figure.SmallestShown && drainedKwh >= leastKwh;
        return matters ? $" but ending with {Wording.Kwh(drainedKwh)} less in storage" : "";
    }

    private string Energy()
    {
        var toCars = Against(_own.EvDeliveredKwh, _other.EvDeliveredKwh, "cars");
        var toLoads = Against(LoadKwh(_own), LoadKwh(_other), "loads");
        if (!HasCars)
            return toLoads;

        var loadsDiffer = Wording.Amount(LoadKwh(_own)) != Wording.Amount(LoadKwh(_other));
        return loadsDiffer ? $"{toCars}, and {toLoads}" : toCars;
    }
}
