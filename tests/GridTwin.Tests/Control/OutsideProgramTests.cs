using System.Diagnostics;

namespace GridTwin.Tests;

public sealed class OutsideProgramTests : IDisposable
{
    private static readonly string Example = Repository.At("examples/edf.py");
    private readonly Scratch _folder = new();
    private readonly string _python = Repository.Tool("python3");

    public OutsideProgramTests() =>
        _folder.Write(
            "t.yaml",
            Yaml(
                $"{BigGrid}\nlot: {{type: car_park, chargers: 1, charge_kw: 10, "
                    + $"sessions: [{Car("a", 0, 4, "energy_kwh: 15")}]}}"
            )
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_Python_example_gives_what_the_built_in_rule_gives_as_a_process_and_over_HTTP()
    {
        // A limit at which cars queue, and a roof that must be curtailed. The example makes no room for a minimum.
        var twin = TwinFile
            .Load(
                Repository.Workplace,
                [
                    "assets.grid.import_limit_kw=90",
                    "assets.grid.export_limit_kw=5",
                    "assets.roof.rated_kw=220",
                    "assets.lot.min_charge_kw=0",
                ]
            )
            .Twin;
        var builtIn = await Run(twin, "edf", seed: 4);
        Assert.NotEqual((await Run(twin, "fcfs", seed: 4)).Schedule, builtIn.Schedule);

        using var server = Processes.Start(_python, _folder, [], Example, "0");
        try
        {
            foreach (
                var controller in (string[])
                    [$"process:python3 '{Example}'", (await server.StandardOutput.ReadLineAsync())!]
            )
            {
                var outside = await Run(twin, controller, seed: 4);
                Assert.Equal(builtIn.Realised!.Objective, outside.Realised!.Objective, 1e-6);
                foreach (var asset in builtIn.Site.Assets)
                    Near(builtIn.Kw(asset.Id), outside.Kw(asset.Id), 1e-6);
            }
        }
        finally
        {
            server.Kill();
        }
    }

    [Theory]
    [InlineData("1 / 0", "ended with exit code 1", "ZeroDivisionError")]
    [InlineData("time.sleep(60)", "did not answer within 2s", "last words")]
    [InlineData("print('hello')", "'hello', which is not JSON", "last words")]
    [InlineData("print('{\"set_points\": {\"lot/b\": 1}}')", "Did you mean 'lot/a'?", "last words")]
    [InlineData("print('{\"set_points\": {\"lot/a\": \"max\"}}')", "should be a number", "last words")]
    [InlineData("print('{\"setpoints\": {}}')", "Did you mean 'set_points'?", "last words")]
    public async Task A_bad_program_ends_the_run_with_its_last_error_output_and_leaves_no_child(
        string line,
        string cause,
        string errorOutput
    )
    {
        _folder.Write(
            "bad.py",
            $"""
            import os, subprocess, sys, time
            child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"], stdout=subprocess.DEVNULL,
              stderr=subprocess.DEVNULL)
            with open("pids", "w") as pids: print(os.getpid(), child.pid, file=pids)
            input()
            print("last words", file=sys.stderr)
            {line}
            time.sleep(60)
            """
        );
        var result = await Processes.GridTwin(
            _folder,
            "run",
            "t.yaml",
            "--controller",
            "process:python3 bad.py",
            "--controller-timeout",
            line.Contains("sleep", StringComparison.Ordinal) ? "2s" : "30s"
        );

        Assert.Equal(3, result.ExitCode);
        Assert.Contains("The controller failed at 2026-01-05T00:00:00Z", result.Error);
        Assert.Contains(cause, result.Error);
        Assert.Contains(errorOutput, result.Error);
        if (OperatingSystem.IsLinux())
        {
            Assert.All(File.ReadAllText(_folder["pids"]).Split(' '), pid =>
                Assert.False(IsRunning(int.Parse(pid, null)))
            );
        }
    }

    [Fact]
    public async Task A_fallback_is_counted_and_the_program_is_given_another_chance()
    {
        _folder.Write(
            "flaky.py",
            "import json, sys\nfor line in sys.stdin:\n"
                + "    assert 'T01:00' not in json.loads(line)['time'], 'not now'\n    print('{\"set_points\": {}}')"
        );
        var result = await Processes.GridTwin(
            _folder,
            "run",
            "t.yaml",
            "--controller",
            "process:python3 flaky.py",
            "--fallback",
            "uncontrolled",
            "--json",
            "--out",
            "run"
        );

        Assert.Equal(
            (0, 1, 10.0),
            (result.ExitCode, (int)result.Json["fallbacks"]!, (double)result.Json["realised"]!["ev_delivered_kwh"]!)
        );
        Assert.Contains("AssertionError: not now", File.ReadAllText(_folder["run/events.csv"]));
    }

    [Fact]
    public async Task A_server_that_is_not_there_is_an_outside_failure()
    {
        var result = await Processes.GridTwin(
            _folder,
            "run",
            "t.yaml",
            "--controller",
            $"http://127.0.0.1:{Influxd.FreePort()}"
        );
        Assert.Equal(3, result.ExitCode);
        Assert.Contains("could not be reached", result.Error);
    }

    [Fact]
    public async Task A_plant_program_steps_on_the_same_clock_and_starts_only_when_allowed()
    {
        // The nameplate says 200 kWh, but the program's battery has 100 and is half full: at 40 kW it is empty after 75
        // minutes.
        File.Copy(Repository.At("examples/battery_model.py"), _folder["battery_model.py"]);
        _folder.Write(
            "p.yaml",
            Yaml(
                $"{BigGrid}\nb: {{type: battery, capacity_kwh: 200, charge_kw: 40, soc_initial: 0.5, soc_final: 0, "
                    + "plant_program: python3 battery_model.py}",
                2
            )
        );
        _folder.Write("s.csv", "time,b\n2026-01-05T00:00Z,-40");

        var refused = await Processes.GridTwin(_folder, "validate", "p.yaml", "--schedule", "s.csv");
        Assert.Equal(2, refused.ExitCode);
        Assert.StartsWith("p.yaml:5: error: The twin would start an outside program.", refused.Error);

        var result = await Processes.GridTwin(
            _folder,
            "validate",
            "p.yaml",
            "--schedule",
            "s.csv",
            "--allow-programs",
            "--json"
        );
        Assert.Equal((1, "2026-01-05T01:15:00Z"), (result.ExitCode, (string?)result.Json["violations"]![0]!["start"]));
    }

    private static bool IsRunning(int pid)
    {
        try
        {
            // A killed orphan stays a zombie until init collects it.
            using var process = Process.GetProcessById(pid);
            return !File.ReadAllText($"/proc/{pid}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (Exception exception) when (exception is ArgumentException or IOException)
        {
            return false;
        }
    }
}
