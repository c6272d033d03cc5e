using System.Globalization;

namespace GridTwin.Benchmarks;

/// <summary>The lines of large data files, which are made for a benchmark since they are too large to keep.</summary>
internal static class LargeFiles
{
    private const int Stations = 300;

    private static readonly DateTime Start = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static IEnumerable<string> Series(int rows) =>
        Lines("time,power_kw", rows, (row, random) => $"{Start.AddMinutes(row):s}Z,{200 * random.NextDouble():F3}");

    public static IEnumerable<string> SessionLog(int rows) =>
        Lines("Session ID,Station,Start (UTC),End (UTC),Energy (kWh)", rows, Session);

    private static FormattableString Session(int row, Random random)
    {
        var arrival = Start.AddMinutes(row).AddSeconds(random.Next(60));
        var departure = arrival.AddMinutes(random.Next(10, Stations));
        return $"T{row},cp{row % Stations},{arrival:s},{departure:s},{50 * random.NextDouble():F2}";
    }

    private static IEnumerable<string> Lines(string header, int rows, Func<int, Random, FormattableString> line)
    {
        var random = new Random(Seed: 1);
        return Enumerable
            .Range(0, rows)
            .Select(row => line(row, random).ToString(CultureInfo.InvariantCulture))
            .Prepend(header);
    }
}
