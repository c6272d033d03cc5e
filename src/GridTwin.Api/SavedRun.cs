using System.Collections.Immutable;
using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Api;

/// <summary>
/// A run of a <see cref="SiteEnvironment"/> up to some step. It never changes, and any environment of the same
/// <see cref="SiteTwin"/> can restore it, any number of times.
/// </summary>
public sealed class SavedRun
{
    internal SavedRun(SiteTwin twin, Seeds seeds, ImmutableList<Decision> decisions)
    {
        Twin = twin;
        Seeds = seeds;
        Decisions = decisions;
    }

    /// <summary>The seed with which the run began.</summary>
    public int Seed => Seeds.First;

    /// <summary>How many steps have been taken.</summary>
    public int Steps => Decisions.Count;

    internal SiteTwin Twin { get; }

    internal Seeds Seeds { get; }

    /// <summary>One for each step. Runs are deterministic, so playing them again brings back the whole state.</summary>
    internal ImmutableList<Decision> Decisions { get; }

    internal SavedRun After(Decision decision) => new(Twin, Seeds, Decisions.Add(decision));

    internal SavedRun WithFuture(int seed) =>
        new(Twin, Seeds.WithFuture(Twin.Model.Expected.Time.At(Steps), seed), Decisions);
}
