namespace GridTwin.Tests;

public sealed class StressTests : IDisposable
{
    private readonly Scratch _folder = new();

    public StressTests() =>
        _folder.Write(
            "t.yaml",
            Yaml(
                "grid: {type: grid, import_limit_kw: 8, buy_price: [0.5, 0.1], "
                    + "emissions_kg_per_kwh: {co2: 0.5}}\nlot: {type: car_park, chargers: 2, charge_kw: 10, "
                    + $"shortfall_penalty_per_kwh: 2, sessions: [{Car("a", 0, 2, "energy_kwh: 5")}, "
                    + $"{Car("b", 0, 1, "energy_kwh: 10")}]}}",
                2
            )
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Figures_are_the_same_with_one_worker_with_two_and_after_a_kill()
    {
        string[] Campaign(string name, string workers) =>
            [
                "stress",
                Repository.Workplace,
                "--controller",
                "llf",
                "--controller",
                "day-ahead",
                "--controller",
                "mpc:replan_every=2h",
                "--runs",
                "8",
                "--workers",
                workers,
                "--out",
                name,
            ];
        string[] FiguresOf(string name) =>
            [
                .. ((string[])["results.csv", "runs.csv", "summary.json"]).Select(file =>
                    File.ReadAllText(_folder[$"{name}/{file}"]).Split("\"timing\"")[0]
                ),
            ];

        await Processes.GridTwin(_folder, Campaign("one", "1"));
        await Processes.GridTwin(_folder, Campaign("two", "2"));

        var (journal, doomed) = (
            new FileInfo(_folder["killed/journal.jsonl"]),
            Processes.StartGridTwin(_folder, [], Campaign("killed", "1"))
        );
        for (; !doomed.HasExited && !(journal.Exists && journal.Length > 2000); journal.Refresh())
            Thread.Sleep(5);
        doomed.Kill();
        await Processes.Finish(doomed);
        var before = File.ReadAllText(journal.FullName);
        File.AppendAllText(journal.FullName, "{\"variant\":0,\"contr");
        var resumed = await Processes.GridTwin(_folder, Campaign("killed", "2"));

        Assert.Equal(FiguresOf("one"), FiguresOf("two"));
        Assert.Equal(FiguresOf("one"), FiguresOf("killed"));
        Assert.InRange(before.Count(letter => letter == '\n'), 2, 32);
        Assert.Contains($"Resuming: {before.Count(letter => letter == '\n') - 1} of 32", resumed.Output);
        Assert.StartsWith(before, File.ReadAllText(journal.FullName));
        Assert.Equal(1 + 32, File.ReadAllLines(journal.FullName).Length);
    }

    [Fact]
    public async Task The_metrics_are_as_worked_by_hand()
    {
        // fcfs gives a 5 kWh and b 3 in the dear hour: cost 4, and 7 short at 2. The oracle gives b 8 and a 5 later:
        // cost 4.5, and 2 short.
        var result = await Stress("--controller", "fcfs", "--controller", "uncontrolled", "--runs", "2");
        double Mean(int row, string metric) => (double)result.Json["results"]![row]!["metrics"]![metric]!["mean"]!;

        string[] metrics =
        [
            "total_cost",
            "regret",
            "delivered_percent",
            "worst_driver_percent",
            "peak_import_kw",
            "over_limit_min",
            "emissions_kg",
            "churn_kw",
        ];
        Near([4, 18 - 8.5, 800.0 / 15, 30, 8, 0, 4, 32], metrics.Select(metric => Mean(0, metric)));

        // Uncontrolled draws 7 kWh beyond the limit, each at 100 times the default shortfall penalty of 100 × 0.5.
        Near([7.5, 7.5 + (7 * 5000) - 8.5, 100, 100, 15, 60, 7.5, 40], metrics.Select(metric => Mean(1, metric)));
        Assert.Equal(3.5, (double)result.Json["differences"]![0]!["metrics"]!["total_cost"]!["mean"]!, 1e-6);
    }

    [Fact]
    public async Task A_stranded_vehicle_lowers_the_shares_that_were_delivered()
    {
        // In 2 h the bus takes 20 of the 80 kWh that its trip needs. The van has all of its 20.
        const string Assets = """
            bus:
              {type: vehicle, capacity_kwh: 99, charge_kw: 10, soc_initial: 0, charge_efficiency: 1,
               trips: [{leave: '02:00', back: '03:00', energy_kwh: 80}]}
            van:
              {type: vehicle, capacity_kwh: 99, charge_kw: 10, soc_initial: 1,
               trips: [{leave: '02:00', back: '03:00', energy_kwh: 20}]}
            """;
        var metrics = Metric.Of(await Run(TwinOf(Yaml($"{BigGrid}\n{Assets}")), "uncontrolled"));
        Near([40, 25], [metrics["delivered_percent"], metrics["worst_driver_percent"]]);
    }

    [Fact]
    public async Task Without_regret_the_oracle_is_not_played()
    {
        var result = await Stress("--controller", "fcfs", "--runs", "2", "--no-regret", "--out", "c");

        var metrics = result.Json["results"]![0]!["metrics"]!;
        Assert.Equal((4, null), ((double)metrics["total_cost"]!["mean"]!, metrics["regret"]));
        Assert.Equal(1 + 2, File.ReadAllLines(_folder["c/journal.jsonl"]).Length);
        Assert.Equal(2, (await Stress("--no-regret", "--require", "regret < 1")).ExitCode);
    }

    [Fact]
    public async Task Sweeps_are_crossed_requirements_set_the_exit_code_and_a_row_replays()
    {
        string[] options =
        [
            "--controller",
            "edf",
            "--runs",
            "3",
            "--sweep",
            "assets.grid.import_limit_kw=8,10",
            "--sweep",
            "assets.grid.buy_price=1,[2,3]",
        ];
        var failed = await Stress([.. options, "--require", "ev_shortfall_kwh.p95 < 1"]);

        Assert.Equal(1, failed.ExitCode);
        Assert.Equal(
            [false, false, true, true],
            failed.Json["requirements"]!.AsArray().Select(check => (bool)check!["met"]!)
        );
        Assert.Equal(0, (await Stress([.. options, "--require", "ev_shortfall_kwh <= 2"])).ExitCode);

        var replay = await Processes.GridTwin(
            _folder,
            [.. ChildProcess.Words((string)failed.Json["results"]![3]!["replay"]!).Skip(1), "--json"]
        );
        Assert.Equal((10 * 2) + (5 * 3), (double)replay.Json["realised"]!["total_cost"]!, 1e-6);
    }

    [Fact]
    public async Task A_failed_run_is_reported_and_the_others_go_on()
    {
        Repository.Tool("python3");
        _folder.Write(
            "once.py",
            "import os, sys\nif not os.path.exists('crashed'):\n    open('crashed', 'w')\n"
                + "    sys.exit('first time')\nfor line in sys.stdin: print('{\"set_points\": {}}')"
        );
        string[] options = ["--controller", "process:python3 once.py", "--runs", "3", "--workers", "1"];
        var result = await Stress(options);

        Assert.Equal(
            (3, 2, 1),
            (
                result.ExitCode,
                (int)result.Json["results"]![0]!["finished"]!,
                (int)result.Json["results"]![0]!["failed"]!
            )
        );
        Assert.Contains("first time", result.Error);
        Assert.Equal(3, (int)(await Stress(options)).Json["results"]![0]!["finished"]!);
    }

    [Fact]
    public async Task Another_campaigns_folder_is_not_resumed()
    {
        await Stress("--controller", "edf", "--runs", "1", "--out", "c");
        var other = await Stress("--controller", "edf", "--runs", "1", "--out", "c", "--set", "assets.lot.charge_kw=3");
        Assert.Equal(2, other.ExitCode);
        Assert.Contains("another campaign", other.Error);
    }

    [Fact]
    public void Intervals_and_tails_match_the_tables()
    {
        // t(0.975, 4) is 2.776 and the deviation √2.5. Wilson's interval for 10 of 100 is 5.52% to 17.44%.
        var sample = new Sample([5, 1, 4, 2, 3]);
        Near([1.963, 4.8, 5], [sample.HalfWidth!.Value, sample.Percentile(95), sample.ConditionalValueAtRisk], 1e-3);
        Assert.Equal(
            ((30 + (29 * 0.5)) / 1.5, false, true),
            (
                new Sample(Enumerable.Range(1, 30).Select(value => (double)value)).ConditionalValueAtRisk,
                sample.IsWithinNoise,
                new Sample([-2, 1, 2, 3]).IsWithinNoise
            )
        );
        Near([0.0552, 0.1744], [Sample.WilsonInterval(10, 100).Low, Sample.WilsonInterval(10, 100).High], 1e-4);
    }

    private Task<Finished> Stress(params string[] options) =>
        Processes.GridTwin(_folder, ["stress", "t.yaml", "--json", .. options]);
}
