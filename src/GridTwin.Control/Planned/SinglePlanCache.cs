using System.Runtime.CompilerServices;
using GridTwin.Planning;

namespace GridTwin.Control;

/// <summary>
/// Remembers the last plan that a method made for each twin. A campaign's runs often expect the same site, and then
/// share one plan.
/// </summary>
internal sealed class SinglePlanCache(Func<PlanRequest, Plan> method)
{
    // All copies of a twin's site share one Penalties object, so that object identifies the twin.
    private readonly ConditionalWeakTable<Penalties, Entry> _lastByTwin = [];

    // The plan is solved outside the lock, so that runs which need different plans do not wait for each other.
    public Plan PlanFor(PlanRequest request) => EntryFor(request).Plan.Value;

    private static bool AreAlike(Site one, Site other) =>
        one.Weather == other.Weather && one.Assets.Zip(other.Assets).All(pair => AreAlike(pair.First, pair.Second));

    private static bool AreAlike(Asset one, Asset other)
    {
        if (one is not CarPark park || other is not CarPark otherPark)
            return one == other;

        // A record compares lists by reference, so the sessions are compared separately.
        var withSameList = park with { Sessions = otherPark.Sessions };
        return park.Sessions.SequenceEqual(otherPark.Sessions) && withSameList == otherPark;
    }

    private Entry EntryFor(PlanRequest request)
    {
        var site = request.Site;
        lock (_lastByTwin)
        {
            if (_lastByTwin.TryGetValue(site.Penalties, out var last) && AreAlike(last.Site, site))
                return last;

            var entry = new Entry(site, new Lazy<Plan>(() => method(request)));
            _lastByTwin.AddOrUpdate(site.Penalties, entry);
            return entry;
        }
    }

    private sealed record Entry(Site Site, Lazy<Plan> Plan);
}
