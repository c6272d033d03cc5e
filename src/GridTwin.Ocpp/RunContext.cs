namespace GridTwin.Ocpp;

/// <summary>
/// What the charge points of one run share. The simulation, the sockets and a timer all change their state, each under
/// <see cref="Lock"/>, and nothing waits while it holds that.
/// </summary>
internal sealed class RunContext : IDisposable
{
    public RunContext(Backend backend, Site site)
    {
        Backend = backend;
        Site = site;
        Clock = new ChargerClock(site.Time, backend.Settings);
        Problems = new ProblemLog(Clock, backend);
        Traffic = new Traffic(backend.Settings, Clock);
        Dialer = new Dialer(backend.Settings, backend.Secrets);
    }

    public Lock Lock { get; } = new();

    public Backend Backend { get; }

    public BackendSettings Settings => Backend.Settings;

    /// <summary>The site as it truly is, with its faults.</summary>
    public Site Site { get; set; }

    public ChargerClock Clock { get; }

    public ProblemLog Problems { get; }

    public Traffic Traffic { get; }

    public Dialer Dialer { get; }

    /// <summary>The run is over, and the charge points only deliver what is left.</summary>
    public bool IsEnding { get; set; }

    /// <summary>Why the run cannot go on. The first cause is kept.</summary>
    public string? Failure { get; private set; }

    /// <summary>Takes what the backend did, as the rest of a sentence.</summary>
    public void Fail(string what) => Failure ??= $"The backend at {Settings.Url} {Backend.Secrets.Hide(what)}";

    /// <summary>Does some work under the lock. An exception ends the run, since nobody else would see it.</summary>
    public void Guard(Action work)
    {
        lock (Lock)
        {
            try
            {
                work();
            }
            catch (Exception exception)
            {
                Failure ??= $"The charge points failed: {Backend.Secrets.Hide(exception.Message)}";
            }
        }
    }

    public void Log(string station, LogEntry entry, string text) =>
        Backend.Log?.Add(Clock.SiteNow, station, entry, text);

    public void Dispose() => Dialer.Dispose();
}
