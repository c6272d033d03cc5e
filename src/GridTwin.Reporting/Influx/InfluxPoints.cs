using GridTwin.Simulation;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;

namespace GridTwin.Reporting;

/// <summary>The schema: one point of the measurement <c>asset</c> for each asset and step, stamped at the step's start.</summary>
internal static class InfluxPoints
{
    public static IEnumerable<PointData> Of(RunRecord record, Provenance provenance)
    {
        var (time, run) = (record.Site.Time, provenance.Id);
        foreach (var asset in record.Site.Assets)
        {
            var series = AssetSeries.Names.Zip(AssetSeries.Of(record, asset)).ToList();
            for (var step = 0; step < time.Count; step++)
            {
                var point = PointData.Builder.Measurement("asset")
                    .Tag("twin", Tag(record.Site.Name)).Tag("run", run).Tag("controller", Tag(provenance.Controller ?? "plan"))
                    .Tag("asset", Tag(asset.Id)).Tag("type", asset.Type)
                    .Timestamp(time.At(step).ToUnixTimeSeconds(), WritePrecision.S);
                foreach (var (name, values) in series)
                    if (values is not null) point.Field(name, Math.Round(values[step], 6) + 0.0);
                yield return point.ToPointData();
            }
        }
    }

    // Line protocol has no way to escape a backslash in a tag that all versions read alike.
    private static string Tag(string text) => string.Concat(text.Select(letter => letter == '\\' ? '/' : char.IsControl(letter) ? ' ' : letter));
}
