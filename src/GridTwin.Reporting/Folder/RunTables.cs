using System.Text.Json;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The CSV files of a run folder.</summary>
internal static class RunTables
{
    public static void Schedule(RunRecord record, TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(["time", "asset", "power_kw"]);
        foreach (var row in record.Schedule)
            csv.Text(Text.UtcExact(row.Time)).Text(row.Asset).Number(row.PowerKw).EndRow();
    }

    public static void Timeseries(RunRecord record, TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(["time", "asset", .. AssetSeries.Names]);
        var assets = record.Site.Assets.Select(asset => (asset.Id, Series: AssetSeries.Of(record, asset))).ToList();
        for (var step = 0; step < record.Site.Time.Count; step++)
        {
            foreach (var (id, series) in assets)
            {
                csv.Time(record.Site.Time.At(step)).Text(id);

                // A limit that is not stated is infinite, and its cell stays empty.
                foreach (var values in series)
                    csv.Number(values is not null && double.IsFinite(values[step]) ? values[step] : null);
                csv.EndRow();
            }
        }
    }

    public static void Sessions(RunRecord record, TextWriter writer)
    {
        var csv = new CsvFile(writer).Header([
            "asset",
            "id",
            "arrival",
            "departure",
            "stated_departure",
            "outcome",
            "asked_kwh",
            "delivered_kwh",
            "discharged_kwh",
            "shortfall_kwh",
            "capacity_kwh",
            "soc_arrival",
            "soc_target",
            "soc_end",
            "owed_kwh",
            "station",
        ]);

        // Nothing is owed until the run has ended.
        var owed = record.IsPartial ? null : new OwedEnergy(record.Site);
        foreach (var outcome in record.Sessions)
        {
            var session = outcome.Session;

            // A metered session has no known battery, so its capacity and states of charge stay empty.
            double? capacityKwh = session.IsMetered ? null : session.CapacityKwh;
            csv.Text(outcome.Park.Id)
                .Text(session.Id)
                .Time(session.Arrival)
                .Time(session.Departure)
                .Time(session.AsStated().Departure)
                .Text(JsonNamingPolicy.SnakeCaseLower.ConvertName(outcome.End.ToString()))
                .Number(outcome.RequestedKwh)
                .Number(outcome.DeliveredKwh)
                .Number(outcome.DischargedKwh)
                .Number(outcome.ShortfallKwh)
                .Number(capacityKwh)
                .Number(session.ArrivalKwh / capacityKwh)
                .Number(session.TargetKwh / capacityKwh)
                .Number(outcome.FinalKwh / capacityKwh)
                .Number(owed?.OwedKwh(outcome))
                .Text(session.Station ?? "")
                .EndRow();
        }
    }

    public static void Events(RunRecord record, TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(["time", "asset", "event", "detail"]);
        var events = record.Events.Concat(record.Violations.Select(AsEvent));
        foreach (var row in events.OrderBy(row => row.Time.ToUnixTimeTicks()))
            csv.Time(row.Time).Text(row.Asset).Text(row.Kind).Text(row.Detail).EndRow();
    }

    private static RunEvent AsEvent(Violation violation) =>
        new(violation.Start, violation.Asset, violation.Kind, violation.Cause);
}
