namespace GridTwin.Tests;

/// <summary>A controller that keeps what it observes, and always sends the same set-points.</summary>
internal sealed class Watcher(params (string Id, double Kw)[] setPoints) : IController
{
    public List<Observation> Seen { get; } = [];

    public bool HasPerfectLinks { get; init; }

    public ValueTask<Decision> DecideAsync(Observation observation)
    {
        Seen.Add(observation);
        return new(new Decision(setPoints.ToDictionary(row => row.Id, row => new SetPoint(row.Kw)), Instant.MaxValue));
    }
}
