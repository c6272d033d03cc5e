using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>What a run says of its breakers and fuses: how near each came to tripping, and each trip.</summary>
internal sealed class ProtectionFindings(RunRecord record)
{
    private const int MaxTripsShown = 300;

    private const string DevicesNote =
        "A device trips at a heat of 100%. At risk means that it held, but carried more than its holding current, "
        + "where no standard promises that it will.";

    private static readonly ResultColumn<Device>[] DeviceColumns =
    [
        new("asset", "Asset", device => device.AssetId),
        new("curve", "Curve", device => device.Protection.Curve.Name),
        new("result", "Result", device => device.Result),
        new("rating_a", "Rating A", device => device.Protection.RatingA, Places: 0),
        new("holding_a", Heading: null, device => device.Protection.HoldingA),
        new("peak_current_a", "Peak A", device => device.PeakA, Places: 1),
        new("peak_heat_percent", "Heat %", device => device.Trace.Peak(Quantity.TripHeatPercent), Places: 1),
        new("at_risk_s", "At risk s", device => device.AtRiskSeconds, Places: 1),
        new("trips", "Trips", device => device.Trips),
    ];

    private readonly List<Device> _devices = [.. DevicesOf(record)];

    private ResultTable DevicesTable => ResultTable.Of("devices", "Protection", _devices, DeviceColumns, DevicesNote);

    /// <summary>A trip is a violation. That a device only may have tripped is none, so it needs a warning.</summary>
    public IEnumerable<string> Warnings()
    {
        var atRisk = string.Join(", ", _devices.Where(device => device.IsAtRisk).Select(device => device.AssetId));
        if (atRisk.Length > 0)
            yield return $"The protection of {atRisk} exceeds its holding current, so a real device may trip.";
    }

    /// <summary>None for a plan, and for a site without protection.</summary>
    public IEnumerable<DisplayTable> Tables()
    {
        if (_devices.Count > 0)
            yield return DevicesTable.Display;
        if (record.Trips.Count > 0)
            yield return TripsTable();
        if (TripCost.Of(record) is { } cost)
            yield return cost.Table();
    }

    public void AddTo(JsonObject summary)
    {
        if (_devices.Count == 0 || summary["realised"] is not JsonObject totals)
            return;

        totals["trips"] = record.Trips.Count;
        totals["dark_min"] = Json.Round(record.DarkMinutes);
        totals["trip_heat_percent"] = Json.Round(record.Outcome.Peak(Quantity.TripHeatPercent));
        totals["at_risk_s"] = Json.Round(record.Outcome.HighestTotal(Quantity.AtRiskSeconds));
        summary[Protection.Key] = new JsonObject
        {
            ["devices"] = DevicesTable.ToJson(),
            ["trips"] = Json.Array(record.Trips, ToJson),
            ["cost"] = TripCost.Of(record)?.ToJson(),
        };
    }

    private static IEnumerable<Device> DevicesOf(RunRecord record)
    {
        if (record.Realised is not { } ledger)
            yield break;

        foreach (var asset in record.Site.Assets)
        {
            if (Incomer.Of(asset)?.Protection is not { } protection)
                continue;

            var trips = record.Trips.Count(outcome => outcome.Trip.AssetId == asset.Id);
            yield return new Device(asset.Id, protection, ledger.Trace[asset.Id], trips);
        }
    }

    private static JsonObject ToJson(TripOutcome outcome)
    {
        var trip = outcome.Trip;
        return new JsonObject
        {
            ["asset"] = trip.AssetId,
            ["time"] = Text.UtcExact(trip.At),
            ["reset"] = Text.UtcExact(trip.ResetAt),
            ["line"] = LineCurrents.NameOf(trip.Line),
            ["current_a"] = Json.Round(trip.CurrentA),
            ["overloaded_s"] = Json.Round(trip.OverloadedFor.TotalSeconds),
            ["drawn_by_a"] = Json.Object(trip.DrawnBy.Select(draw => (draw.AssetId, Json.Round(draw.CurrentA)))),
            ["dark_min"] = Json.Round(outcome.DarkFor.TotalMinutes),
            ["unserved_kwh"] = Json.Round(outcome.UnservedKwh),
            ["cars_waiting"] = outcome.Cars.Count,
            ["cars_left_short"] = outcome.CarsLeftShort,
            ["ev_shortfall_kwh"] = Json.Round(outcome.ShortfallKwh),
        };
    }

    private static string Consequences(TripOutcome outcome)
    {
        var darkFor = Text.RoundedSpan(outcome.DarkFor);
        var loads = $"No supply for {darkFor}, and {Figure.Show(outcome.UnservedKwh)} kWh of load unserved.";
        if (outcome.Cars.Count == 0)
            return loads;

        var cars = $"{loads} {Text.Count(outcome.Cars.Count, "car")} waiting";
        return outcome.CarsLeftShort == 0
            ? $"{cars}, and none left short."
            : $"{cars}, and {outcome.CarsLeftShort} left short by {Figure.Show(outcome.ShortfallKwh)} kWh.";
    }

    private DisplayTable TripsTable()
    {
        string[] headings = ["When", "Asset", "Why", "What followed"];
        var omitted = record.Trips.Count - MaxTripsShown;
        var note = omitted > 0 ? $"Another {omitted} are in summary.json." : "";
        return new DisplayTable(
            "Trips",
            headings,
            [.. record.Trips.Take(MaxTripsShown).Select(RowOf)],
            note,
            headings.Length
        );
    }

    private DisplayTable.Row RowOf(TripOutcome outcome)
    {
        var trip = outcome.Trip;
        string[] cells =
        [
            Text.LocalExact(trip.At, record.Site.Time.Zone),
            trip.AssetId,
            trip.Breach.Cause,
            Consequences(outcome),
        ];
        return new DisplayTable.Row(cells, Span: new Interval(trip.At - trip.OverloadedFor, outcome.DarkUntil));
    }

    private sealed record Device(string AssetId, Protection Protection, AssetTrace Trace, int Trips)
    {
        public double PeakA => Quantity.CurrentA.Max(Trace.Peak);

        public double AtRiskSeconds => Trace.Total(Quantity.AtRiskSeconds);

        public bool IsAtRisk => Trips == 0 && AtRiskSeconds > 0;

        public string Result =>
            this switch
            {
                { Trips: > 0 } => "tripped",
                { IsAtRisk: true } => "at risk",
                _ => "held",
            };
    }
}
