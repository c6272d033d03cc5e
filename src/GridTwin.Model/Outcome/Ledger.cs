namespace GridTwin.Model;

/// <summary>The costs and totals of a trace. Plans and runs are both priced here, so their totals compare.</summary>
internal sealed class Ledger
{
    /// <summary>The line among the penalties that values <see cref="EvOwedKwh"/>.</summary>
    public const string OwedLine = "ev_owed";

    private readonly SortedDictionary<string, double> _costs = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, double> _uncounted = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, double> _penalties = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, double> _emissionsKg = new(StringComparer.Ordinal);

    public Ledger(Site site, Trace trace, Trace? counted = null, MeterReading? meter = null)
    {
        Site = site;
        Trace = trace;
        Counted = counted ?? trace;
        Meter = meter;
        foreach (var asset in site.Assets)
            asset.AddToLedger(Counted[asset.Id], this);
        foreach (var asset in site.Assets.Where(asset => asset.FixedCostPerH > 0))
            AddCost("fixed", asset.FixedCostPerH * trace.Steps.Start.HoursUntil(trace.Steps.End));
    }

    public Site Site { get; }

    public Trace Trace { get; }

    /// <summary>What the totals are taken from: the trace, less any energy that it holds for a second time.</summary>
    public Trace Counted { get; }

    /// <summary>The billing meter of a run that is under way. Null where it is to be read from the trace.</summary>
    public MeterReading? Meter { get; }

    /// <summary>Revenue is negative.</summary>
    public IReadOnlyDictionary<string, double> Costs => _costs;

    /// <summary>Costs that the twin wants reported, but left out of the total and the objective.</summary>
    public IReadOnlyDictionary<string, double> Uncounted => _uncounted;

    public IReadOnlyDictionary<string, double> Penalties => _penalties;

    public IReadOnlyDictionary<string, double> EmissionsKg => _emissionsKg;

    public double TotalCost => _costs.Values.Sum();

    public double Objective => TotalCost + _penalties.Values.Sum();

    /// <summary>The total cost plus the value of what parked cars are still owed.</summary>
    public double CostWithOwed => TotalCost + _penalties.GetValueOrDefault(OwedLine);

    /// <summary>For each battery, vehicle and car park, the net energy that is in the trace but not counted.</summary>
    public Dictionary<string, double> ReplannedKwh =>
        Site
            .Assets.Where(asset => asset is Battery or CarPark)
            .ToDictionary(
                asset => asset.Id,
                asset => Trace[asset.Id].Total(Quantity.EnergyKwh) - Counted[asset.Id].Total(Quantity.EnergyKwh)
            );

    /// <summary>For the grid and each panel, the highest current on L1, L2 and L3. It needs a voltage.</summary>
    public OrderedDictionary<string, double[]> PeakCurrentsA { get; } = [];

    /// <summary>The highest current on any line, against its limit. Null where no line has a limit.</summary>
    public double? PeakLoadingPercent { get; set; }

    public double PeakImportKw { get; set; }

    public double EvDeliveredKwh { get; set; }

    public double EvShortfallKwh { get; set; }

    /// <summary>What the cars that are still parked at the end lack of their targets.</summary>
    public double EvOwedKwh { get; set; }

    public double UnservedKwh { get; set; }

    /// <summary>The highest value in any step, of any asset that has the quantity.</summary>
    public double Peak(Quantity quantity) => Site.Assets.Max(asset => Trace[asset.Id].Find(quantity)?.Max()) ?? 0;

    /// <summary>The highest total of any one asset.</summary>
    public double HighestTotal(Quantity quantity) => Site.Assets.Max(asset => Trace[asset.Id].Total(quantity));

    /// <summary>What the cables and transformers lose. Null for a site without a power flow.</summary>
    public double? LineLossKwh { get; set; }

    public void AddCost(string line, double amount) => Add(_costs, line, amount);

    public void AddPenalty(string line, double kwh, double ratePerKwh) =>
        Add(_penalties, line, Tolerance.ZeroIfNegligible(kwh) * ratePerKwh);

    public void AddPenalty(string line, double amount) => Add(_penalties, line, amount);

    public void AddFootprint(Footprint footprint, double kwh)
    {
        var prices = Site.EmissionPrices;
        var ecoCostLines = prices.CountsEcoCosts ? _costs : _uncounted;
        Add(ecoCostLines, "eco_cost", footprint.EcoCostPerKwh * kwh);

        var emissionLines = prices.CountsEmissions ? _costs : _uncounted;
        foreach (var (pollutant, kgPerKwh) in footprint.KgPerKwh)
        {
            var emittedKg = kgPerKwh * kwh;
            Add(_emissionsKg, pollutant, emittedKg);
            Add(emissionLines, "emissions", emittedKg * prices.PerKg(pollutant));
        }
    }

    private static void Add(SortedDictionary<string, double> lines, string line, double amount) =>
        lines[line] = lines.GetValueOrDefault(line) + amount;
}
