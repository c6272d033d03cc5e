using System.Diagnostics;
using GridTwin.Simulation;

namespace GridTwin.Reporting;

/// <summary>The live page's figures for the run so far: how the drivers were served, and what it has cost.</summary>
internal sealed class RunningTotals(VersionedItems items)
{
    // A tariff must be priced from the run's start, which takes ever longer. So that may have only this share of time.
    private const double MaxPricingShare = 0.01;

    private int _eventsRead;
    private int _violationsRead;
    private int _departures;
    private int _leftShort;
    private double _shortfallKwh;
    private int _pricedSteps;
    private long _pricedAtTimestamp;
    private TimeSpan _pricingTook;

    public void Show(RunView view, bool isPaused)
    {
        Count(view.Events.Skip(_eventsRead), view.Violations.Closed.Skip(_violationsRead));
        _eventsRead = view.Events.Count;
        _violationsRead = view.Violations.Closed.Count;

        var steps = view.CompleteSteps;
        var isAffordable = _pricingTook <= Stopwatch.GetElapsedTime(_pricedAtTimestamp) * MaxPricingShare;
        if (steps == _pricedSteps || !(isPaused || isAffordable))
            return;

        _pricedAtTimestamp = Stopwatch.GetTimestamp();
        _pricedSteps = steps;
        ShowCost(new Ledger(view.Site with { Time = view.Site.Time.Slice(0, steps) }, view.Realised.First(steps)));
        _pricingTook = Stopwatch.GetElapsedTime(_pricedAtTimestamp);
    }

    public void End(RunRecord record)
    {
        _departures = 0;
        _leftShort = 0;
        _shortfallKwh = 0;
        Count(record.Events, record.Violations);
        ShowCost(record.Outcome);
    }

    private void Count(IEnumerable<RunEvent> events, IEnumerable<Violation> violations)
    {
        var shortfalls = violations.Where(violation => violation.Kind == Violation.ShortfallKind).ToList();
        _departures += events.Count(entry => entry.Kind is "departure" or "turned_away");
        _leftShort += shortfalls.Count;
        _shortfallKwh += shortfalls.Sum(shortfall => shortfall.Worst);

        var served = $"{_departures - _leftShort} of {_departures}";
        var figure =
            _departures == 0 ? new LiveFigure("–", "Nobody has left yet")
            : _leftShort == 0 ? new LiveFigure(served, "Nobody left short")
            : new LiveFigure(served, $"{_leftShort} short, by {Figure.Format(_shortfallKwh, 1)} kWh", Tone.Failure);
        items.Put(LiveFigure.Group, "service", figure);
    }

    private void ShowCost(Ledger ledger)
    {
        var time = ledger.Site.Time;
        var cost = $"{Figure.Show(ledger.TotalCost)} {ledger.Site.Currency}";
        var delivered = $"{Figure.Format(ledger.EvDeliveredKwh, 1)} kWh delivered";
        var until = LiveClock.Short(time.End, time.Start, time.Zone);
        items.Put(LiveFigure.Group, "cost", new LiveFigure(cost, $"with {delivered}, up to {until}"));
    }
}
