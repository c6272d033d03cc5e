using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>
/// Lays out the charging sessions as bars by greedy interval partitioning: in order of arrival, each takes the lowest
/// lane that is free.
/// </summary>
internal static class CarTimeline
{
    private const int MaxCars = 25_000;

    public static (JsonArray Cars, int Lanes) Of(RunRecord record)
    {
        var cars = new JsonArray();
        var busyLanes = new PriorityQueue<int, Instant>();
        var freeLanes = new PriorityQueue<int, int>();
        foreach (var outcome in SessionsToShow(record).OrderBy(outcome => outcome.Session.Arrival))
        {
            var from = outcome.Session.Arrival;
            var to = Instant.Min(outcome.Session.Departure, record.Site.Time.End);
            while (busyLanes.TryPeek(out var vacated, out var busyUntil) && busyUntil <= from)
            {
                busyLanes.Dequeue();
                freeLanes.Enqueue(vacated, priority: vacated);
            }

            var lane = freeLanes.Count > 0 ? freeLanes.Dequeue() : busyLanes.Count;
            busyLanes.Enqueue(lane, to);
            cars.Add(Bar(outcome, from, to, lane));
        }

        return (cars, busyLanes.Count + freeLanes.Count);
    }

    /// <summary>To keep a report small, fully served cars are thinned out evenly. Cars left short come first.</summary>
    private static IEnumerable<SessionOutcome> SessionsToShow(RunRecord record)
    {
        var stride = (record.Sessions.Count / MaxCars) + 1;
        return record
            .Sessions.Where((outcome, index) => outcome.ShortfallKwh > 0 || index % stride == 0)
            .OrderByDescending(outcome => outcome.ShortfallKwh > 0)
            .Take(MaxCars);
    }

    private static JsonObject Bar(SessionOutcome outcome, Instant from, Instant to, int lane) =>
        new()
        {
            ["from"] = from.ToUnixTimeSeconds(),
            ["to"] = to.ToUnixTimeSeconds(),
            ["lane"] = lane,
            ["outcome"] = OutcomeKey(outcome),
            ["text"] = Describe(outcome),
        };

    private static string OutcomeKey(SessionOutcome outcome) =>
        outcome.End switch
        {
            SessionEnd.TurnedAway => "away",
            SessionEnd.StillParked => "parked",
            _ => outcome.ShortfallKwh > 0 ? "short" : "served",
        };

    private static string Describe(SessionOutcome outcome)
    {
        var shortfall = outcome.ShortfallKwh > 0 ? $", {Text.Number(outcome.ShortfallKwh)} kWh short" : "";
        return $"{outcome.Park.CarId(outcome.Session)}: {Figure.Show(outcome.DeliveredKwh)} kWh{shortfall}";
    }
}
