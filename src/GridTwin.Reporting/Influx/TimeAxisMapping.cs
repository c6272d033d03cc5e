namespace GridTwin.Reporting;

/// <summary>Where simulated time goes on the database's time axis: one instant is pinned, and the rest follows at a speed.</summary>
internal sealed record TimeAxisMapping(Instant Simulated, Instant Wall, double Speed)
{
    public Instant Of(Instant time) => Wall + ((time - Simulated) / Speed);
}
