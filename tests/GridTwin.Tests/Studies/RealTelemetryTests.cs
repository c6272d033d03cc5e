using System.Text.Json.Nodes;

namespace GridTwin.Tests;

/// <summary>Each twin is calibrated on the first half of a real site's telemetry, and judged on the second.</summary>
public sealed class RealTelemetryTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_utility_batterys_charge_is_followed_to_within_a_point()
    {
        var (fit, replay) = await CalibrateAndReplay("battery", "bess");

        // A separate regression of the changes in charge on the energy in and out gives 0.882.
        Assert.Equal(0.882, (double)Row(fit["parameters"], "parameter", "round_trip_efficiency")["fitted"]!, 0.003);
        Assert.InRange((double)Row(replay["errors"], "signal", "soc")["rms"]!, 0, 0.01);
    }

    [Fact]
    public async Task A_pv_systems_energy_is_followed_to_within_five_percent()
    {
        const double MeasuredMeanKw = 1.172;
        var (_, replay) = await CalibrateAndReplay("pv", "serf_east", "--set", "assets.roof.transposition=perez");

        var error = Row(replay["errors"], "signal", "power_kw");
        Assert.InRange((double)error["mean"]! / MeasuredMeanKw, -0.05, 0.05);
        Assert.InRange((double)error["rms"]!, 0, 0.45);
    }

    private static JsonNode Row(JsonNode? table, string column, string value) =>
        table!.AsArray().Single(row => (string?)row![column] == value)!;

    private async Task<(JsonNode Fit, JsonNode Replay)> CalibrateAndReplay(
        string twin,
        string data,
        params string[] more
    )
    {
        Task<Finished> Run(string command, string half, params string[] options)
        {
            var measured = Repository.Shared($"data/telemetry/{data}_{half}_half.csv");
            var path = Repository.Shared($"cases/telemetry/{twin}.yaml");
            return Processes.GridTwin(_folder, [command, path, "--measured", measured, "--json", .. options, .. more]);
        }

        var fit = await Run("calibrate", "first", "--out", "fit");
        var replay = await Run("replay", "second", "--overlay", "fit/overlay.yaml");
        Assert.Equal("pass", (string?)replay.Json["verdict"]);
        return (fit.Json, replay.Json);
    }
}
