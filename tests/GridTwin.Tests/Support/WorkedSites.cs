namespace GridTwin.Tests;

/// <summary>What the tests of sites with hand-worked answers share.</summary>
internal static class WorkedSites
{
    private const double RunningKw = 1e-3;

    public static TheoryData<string> Planners => ["plan", "mpc", "day-ahead", "oracle"];

    /// <summary>How often a set-point leaves zero. The grid and loads take no commands, and do not count.</summary>
    public static int Starts(RunRecord run)
    {
        var passive = run.Site.Assets.Where(asset => asset is Grid or Load).Select(asset => asset.Id).ToHashSet();
        return run
            .Schedule.Where(row => !passive.Contains(row.Asset))
            .GroupBy(row => row.Asset, row => Math.Abs(row.PowerKw) > RunningKw)
            .Sum(running => running.Zip(running.Prepend(false), (now, before) => now && !before).Count(start => start));
    }
}
