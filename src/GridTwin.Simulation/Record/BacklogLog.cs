using GridTwin.Planning;

namespace GridTwin.Simulation;

/// <summary>An energy of a car, vehicle or battery in one step. Charging is positive.</summary>
internal readonly record struct StoreEnergy(string Id, int Step, double Kwh);

/// <summary>
/// Finds the energy that was planned, not delivered, and planned again. Each car, vehicle and battery has a signed
/// backlog: what was planned for it so far, counted once, less what it got. What a later plan schedules in the
/// direction of the backlog, up to the backlog that existed when that plan was made, is re-planned.
/// </summary>
internal sealed class BacklogLog(Site site)
{
    private readonly TimeGrid _time = site.Time;
    private readonly Dictionary<int, Dictionary<string, double>> _deliveredKwhByStep = [];
    private readonly List<Term> _endedTerms = [];
    private (Plan Plan, int FirstStep)? _inForce;

    /// <summary>A plan is in force from the first step that begins no earlier than now.</summary>
    public void NotePlan(Plan plan, Instant now)
    {
        var firstStep = _time.StepsToCover(now - _time.Start);
        if (_inForce is { } previous)
            _endedTerms.Add(TermOf(previous.Plan, previous.FirstStep, endStep: firstStep));
        _inForce = (plan, firstStep);
    }

    /// <summary>Notes that a device has held the power of its last reading for some time.</summary>
    public void NoteDelivery(Device device, Instant from, Instant to)
    {
        var kw = device.Reading.PowerKw;
        if (_inForce is null || kw == 0 || device.Asset is not (Battery or CarPark))
            return;

        for (var step = _time.IndexOf(from); _time.At(step) < to; step++)
        {
            if (!_deliveredKwhByStep.TryGetValue(step, out var deliveredKwh))
                _deliveredKwhByStep[step] = deliveredKwh = [];
            Add(deliveredKwh, device.Id, kw * _time.StepHours * _time.ShareBetween(step, from, to));
        }
    }

    /// <summary>What was re-planned in the steps that <paramref name="realised"/> covers.</summary>
    public List<StoreEnergy> Replanned(Trace realised)
    {
        var steps = realised.Steps.Count;
        var terms = TermsUntil(steps);
        if (terms.Count == 0)
            return [];

        var termsByStepMade = terms.ToLookup(term => term.MadeAtStep);
        var dueByStep = new Dictionary<int, List<(StoreEnergy Energy, Dictionary<string, double> KnownKwh)>>();
        var backlogKwh = new Dictionary<string, double>();
        var replanned = new List<StoreEnergy>();
        for (var step = 0; step < steps; step++)
        {
            foreach (var term in termsByStepMade[step])
                Open(term);

            dueByStep.Remove(step, out var due);
            foreach (var (energy, knownKwh) in due ?? [])
                Count(energy, knownKwh);
            foreach (var (id, kwh) in _deliveredKwhByStep.GetValueOrDefault(step) ?? [])
                Add(backlogKwh, id, -kwh);
            WriteOffShortfalls(backlogKwh, realised, step);
        }

        return replanned;

        // A late plan comes into force after it was made, and knows only the backlog of that earlier time.
        void Open(Term term)
        {
            var knownKwh = new Dictionary<string, double>();
            foreach (var energy in term.Scheduled)
            {
                knownKwh[energy.Id] = backlogKwh.GetValueOrDefault(energy.Id);
                dueByStep.TryAdd(energy.Step, []);
                dueByStep[energy.Step].Add((energy, knownKwh));
            }
        }

        void Count(StoreEnergy energy, Dictionary<string, double> knownKwh)
        {
            var openKwh = Overlap(knownKwh[energy.Id], backlogKwh.GetValueOrDefault(energy.Id));
            var againKwh = Overlap(energy.Kwh, openKwh);
            knownKwh[energy.Id] -= againKwh;
            Add(backlogKwh, energy.Id, energy.Kwh - againKwh);
            if (againKwh != 0)
                replanned.Add(energy with { Kwh = againKwh });
        }
    }

    /// <summary>
    /// The shortfalls that were expected of a car for a second time. While a car stays beyond its stated departure,
    /// each new plan may expect it to leave short again.
    /// </summary>
    public List<StoreEnergy> RepeatedShortfalls(int steps)
    {
        var shortfalls = TermsUntil(steps).SelectMany(term => term.Shortfalls).Where(energy => energy.Step < steps);
        return [.. shortfalls.GroupBy(energy => energy.Id).SelectMany(ofCar => ofCar.Skip(1))];
    }

    /// <summary>What two signed energies have in common: nothing if their signs differ, and else the smaller.</summary>
    private static double Overlap(double firstKwh, double secondKwh)
    {
        var smallerKwh = Math.MinMagnitude(firstKwh, secondKwh);
        return firstKwh * secondKwh > 0 && Math.Abs(smallerKwh) > Tolerance.Kwh ? smallerKwh : 0;
    }

    private static void Add(Dictionary<string, double> kwhById, string id, double kwh) =>
        kwhById[id] = kwhById.GetValueOrDefault(id) + kwh;

    /// <summary>A vehicle that leaves short charges the rest elsewhere, so no later plan makes up for it.</summary>
    private void WriteOffShortfalls(Dictionary<string, double> backlogKwh, Trace realised, int step)
    {
        foreach (var vehicle in site.Assets.OfType<Vehicle>())
        {
            var shortfallKwh = realised[vehicle.Id].Find(Quantity.ShortfallKwh)?[step] ?? 0;
            var meterKwh = shortfallKwh / vehicle.Charging.ChargeEfficiency;
            Add(backlogKwh, vehicle.Id, -Overlap(meterKwh, backlogKwh.GetValueOrDefault(vehicle.Id)));
        }
    }

    /// <summary>Empty if there was only one plan, since that repeats nothing.</summary>
    private List<Term> TermsUntil(int endStep) =>
        _endedTerms.Count > 0 && _inForce is { } last
            ? [.. _endedTerms, TermOf(last.Plan, last.FirstStep, endStep)]
            : [];

    private Term TermOf(Plan plan, int firstStep, int endStep)
    {
        // Cars that are only forecast have no backlog, since their ids mean other cars in each plan.
        var cars = plan.Sessions.Select(outcome => outcome.Park.CarId(outcome.Session));
        var storeIds = cars.Concat(site.Assets.OfType<Battery>().Select(battery => battery.Id)).ToHashSet();

        var scheduled = new List<StoreEnergy>();
        foreach (var id in plan.SetPoints.Keys.Where(storeIds.Contains))
        {
            for (var step = firstStep; step < endStep && _time.At(step) < plan.Window.End; step++)
            {
                var kwh = plan.ScheduledKwh(id, _time.At(step), _time.At(step + 1));
                if (kwh != 0)
                    scheduled.Add(new StoreEnergy(id, step, kwh));
            }
        }

        var shortfalls = plan
            .Sessions.Where(outcome => outcome is { End: SessionEnd.Departed, ShortfallKwh: > 0 })
            .Select(ShortfallOf)
            .Where(shortfall => shortfall.Step >= firstStep && shortfall.Step < endStep);
        return new Term(_time.IndexOf(plan.Window.Start), scheduled, [.. shortfalls]);
    }

    private StoreEnergy ShortfallOf(SessionOutcome outcome)
    {
        var lastStepParked = _time.StepsToCover(outcome.LeftAt - _time.Start) - 1;
        return new StoreEnergy(outcome.Park.CarId(outcome.Session), lastStepParked, outcome.ShortfallKwh);
    }

    /// <summary>What one plan expected of the steps in which it was in force.</summary>
    private sealed record Term(int MadeAtStep, List<StoreEnergy> Scheduled, List<StoreEnergy> Shortfalls);
}
