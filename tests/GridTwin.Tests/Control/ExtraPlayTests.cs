namespace GridTwin.Tests;

public sealed class ExtraPlayTests : IDisposable
{
    // It notes each play's mark once, and charges every car at full power.
    private const string Script = """
        import json, sys
        for number, line in enumerate(sys.stdin):
            site = json.loads(line)
            if number == 0:
                print(site["play"], file=open("plays.txt", "a"))
            print(json.dumps({"set_points": {car["id"]: 22 for car in site["cars"]}}))
        """;

    private readonly Scratch _folder = new();

    public ExtraPlayTests()
    {
        // 32 A trips a 16 A breaker, and the true load is one cause of deviation.
        _folder.Write("controller.py", Script);
        _folder.Write(
            "t.yaml",
            Yaml(
                $$"""
                grid: {type: grid, voltage_v: 400, limit_a: 16, protection: C, buy_price: 0.1}
                load: {type: load, power_kw: 1}
                lot: {type: car_park, chargers: 1, charge_kw: 22, sessions: [{{Car("a", 0, 2, "energy_kwh: 30")}}]}
                """,
                hours: 2,
                more: "reality: {assets: {load: {power_kw: 2}}}"
            )
        );
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_extra_play_is_marked()
    {
        await Run("--explain");

        Assert.Equal(["main", "no_trips", "ideal", "explain"], File.ReadLines(_folder["plays.txt"]).Distinct());
    }

    [Fact]
    public async Task A_single_play_has_no_extra_ones()
    {
        var summary = (await Run("--single-play")).Json;

        Assert.Equal(["main"], File.ReadLines(_folder["plays.txt"]));
        Assert.Equal((double?)summary["realised"]!["objective"], (double?)summary["planned"]!["objective"]);
    }

    private async Task<Finished> Run(string option)
    {
        var controller = $"process:'{Repository.Tool("python3")}' controller.py";
        var finished = await Processes.GridTwin(_folder, "run", "t.yaml", "--controller", controller, option, "--json");
        Assert.True(finished.ExitCode == 0, finished.Error);
        return finished;
    }
}
