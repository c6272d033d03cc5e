namespace GridTwin.Tests;

public sealed class LargeInputTests
{
    // Each car park alone is within the limit: 1,000 cars a day for 1,014 days.
    [Fact]
    public void The_sessions_of_all_car_parks_are_limited_together()
    {
        const string Park =
            "{type: car_park, chargers: 9, charge_kw: 7, sessions: {per_day: 1000, arrival: '08:00', stay: 1h, "
            + "energy_kwh: 5}}";

        var problem = Assert.Single(ProblemsOf(Yaml($"a: {Park}\nb: {Park}", hours: 24_000)));

        Assert.Contains("about 2,028,000 sessions", problem.Cause);
    }

    [Fact]
    public void Very_many_bad_rows_are_counted_and_not_kept()
    {
        var csv =
            "time,kw\n"
            + Inspected.Lines(0, 15_020, minute => $"{Text.Utc(At(minute / 60.0))},{(minute < 20 ? "1" : "x")}");

        var problems = Assert.Throws<InputException>(() => Inspected.Of(csv)).Problems;

        Assert.EndsWith("14989 more like this follow, up to line 15021.", problems[^1].Cause);
    }

    // A pipe that stays open is a file that takes for ever to read.
    [Theory]
    [InlineData("inspect")]
    [InlineData("check")]
    public async Task Reading_stops_at_once_when_it_is_interrupted(string command)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs a named pipe.");
        using var folder = new Scratch();
        await Processes.Finish(Processes.Start("mkfifo", folder, [], "pipe"));
        using var process = Processes.StartGridTwin(folder, [], command, "pipe");

        // Opening the pipe waits until the command has opened its other end.
        await using var pipe = new FileStream(folder["pipe"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        await Processes.CtrlC(process, folder);

        var finished = await Processes.Finish(process);
        Assert.Equal(130, finished.ExitCode);
        Assert.Contains("Interrupted", finished.Error);
    }
}
