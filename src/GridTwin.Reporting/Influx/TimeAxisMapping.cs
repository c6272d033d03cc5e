namespace GridTwin.Reporting;

/// <summary>
/// Maps simulated time to the database's time axis. The instant <paramref name="Simulated"/> falls on
/// <paramref name="Wall"/>, and from there simulated time runs <paramref name="Speed"/> times as fast.
/// </summary>
internal sealed record TimeAxisMapping(Instant Simulated, Instant Wall, double Speed)
{
    public Instant Of(Instant time) => Wall + ((time - Simulated) / Speed);
}
