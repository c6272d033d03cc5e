using System.Text.Json.Nodes;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The stays as bars, each in the lowest lane that is free when it arrives.</summary>
internal static class CarTimeline
{
    // Keeps a report small. Beyond it, cars that were served are thinned out evenly, and those that were not come first.
    private const int MostCars = 25_000;

    public static (JsonArray Cars, int Lanes) Of(RunRecord record)
    {
        var everyNth = (record.Sessions.Count / MostCars) + 1;
        var shown = record
            .Sessions.Where((outcome, index) => outcome.ShortfallKwh > 0 || index % everyNth == 0)
            .OrderByDescending(outcome => outcome.ShortfallKwh > 0)
            .Take(MostCars);
        var (cars, busy, free) = (new JsonArray(), new PriorityQueue<int, Instant>(), new PriorityQueue<int, int>());
        foreach (var outcome in shown.OrderBy(outcome => outcome.Session.Arrival))
        {
            var (from, to) = (outcome.Session.Arrival, Instant.Min(outcome.Session.Departure, record.Site.Time.End));
            while (busy.TryPeek(out var left, out var until) && until <= from)
                free.Enqueue(busy.Dequeue(), left);
            var lane = free.TryDequeue(out var lowest, out _) ? lowest : busy.Count;
            busy.Enqueue(lane, to);
            cars.Add(
                new JsonObject
                {
                    ["from"] = from.ToUnixTimeSeconds(),
                    ["to"] = to.ToUnixTimeSeconds(),
                    ["lane"] = lane,
                    ["outcome"] = Word(outcome),
                    ["text"] = Describe(outcome),
                }
            );
        }

        return (cars, busy.Count + free.Count);
    }

    private static string Word(SessionOutcome outcome) =>
        outcome.End switch
        {
            SessionEnd.TurnedAway => "away",
            SessionEnd.StillParked => "parked",
            _ => outcome.ShortfallKwh > 0 ? "short" : "served",
        };

    private static string Describe(SessionOutcome outcome) =>
        $"{outcome.Park.CarId(outcome.Session)}: {Figure.Show(outcome.DeliveredKwh)} kWh{(outcome.ShortfallKwh > 0 ? $", {Text.Number(outcome.ShortfallKwh)} kWh short" : "")}";
}
