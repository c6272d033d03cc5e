using System.Text.Json;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The CSV files of a run folder.</summary>
internal static class RunTables
{
    private static readonly string[] EndNames = Array.ConvertAll(
        Enum.GetNames<SessionEnd>(),
        JsonNamingPolicy.SnakeCaseLower.ConvertName
    );

    public static void Schedule(RunRecord record, TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(["time", "asset", "power_kw"]);
        foreach (var row in record.Schedule)
            csv.ExactTime(row.Time).Text(row.Asset).Number(row.PowerKw).EndRow();
    }

    public static void Timeseries(RunRecord record, TextWriter writer)
    {
        var csv = new CsvFile(writer).Header(["time", "asset", .. AssetSeries.Names]);
        var assets = record
            .Site.Assets.Select(asset => new AssetColumns(asset.Id, AssetSeries.Of(record, asset)))
            .ToArray();
        var time = record.Site.Time;
        for (var step = 0; step < time.Count; step++)
        {
            var start = time.At(step);
            foreach (var asset in assets)
                asset.WriteRow(csv, start, step);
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
                .Text(EndNames[(int)outcome.End])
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

    /// <summary>An asset's rows of the time series. Most columns do not apply to it, and are passed over.</summary>
    private sealed class AssetColumns(string id, double[]?[] series)
    {
        private readonly int[] _filled =
        [
            .. Enumerable.Range(0, series.Length).Where(column => series[column] is not null),
        ];

        public void WriteRow(CsvFile csv, Instant start, int step)
        {
            csv.Time(start).Text(id);
            var written = 0;
            foreach (var column in _filled)
            {
                // A limit that is not stated is infinite, and its cell stays empty.
                var value = series[column]?[step] ?? double.NaN;
                if (!double.IsFinite(value))
                    continue;

                csv.Empty(column - written).Number(value);
                written = column + 1;
            }

            csv.Empty(series.Length - written).EndRow();
        }
    }
}
