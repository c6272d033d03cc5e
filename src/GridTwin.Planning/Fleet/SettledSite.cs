namespace GridTwin.Planning;

/// <summary>
/// The site's model once each car has a plan. Together the plans may miss a limit by a few cars' power, so a few cars
/// in each binding row are part of the model, and free to change theirs.
/// </summary>
internal sealed class SettledSite
{
    /// <summary>So many of each group's first cars are free. They are the last to get their plans.</summary>
    public const int FreeCarsPerGroup = 2;

    // Further cars are freed until each binding row has this many that have a flow in it.
    private const int FreeCarsPerRow = 3;

    // A plan may miss its bounds by their widening, and must still be a solution here.
    private const double BoundMargin = 1e-5;

    private readonly double[] _values;

    /// <param name="fleet">The decomposed model.</param>
    /// <param name="values">The cars' plans, by variable of the whole model.</param>
    /// <param name="isBinding">Which linking rows are known to bind. Null frees no car at all.</param>
    public SettledSite(FleetDecomposition fleet, double[] values, bool[]? isBinding)
    {
        _values = values;
        var whole = fleet.Terms.Model;
        var (free, settled) = isBinding is null
            ? ([], [.. fleet.Groups.SelectMany(cars => cars)])
            : Divide(fleet, isBinding);
        Site = new SitePart(whole, settled);

        var activity = new double[Site.LinkingRows.Length];
        foreach (var (power, link, factor) in Site.LinkingTerms())
            activity[link] += factor * values[power.Index];
        Model = Site.BuildModel(activity);
        Model.ConstantCost += settled.Sum(car => car.CostOf(fleet.Terms.Costs, values));

        AllowUnusedReserve(settled, whole);
        foreach (var car in free)
            KeepLimits(car, whole);
    }

    public SitePart Site { get; }

    public LinearModel Model { get; }

    private (List<CarSubproblem> Free, List<CarSubproblem> Settled) Divide(FleetDecomposition fleet, bool[] isBinding)
    {
        List<CarSubproblem> free = [];
        List<CarSubproblem> settled = [];
        var freeInRow = new int[fleet.LinkCount];
        bool IsNeeded(CarSubproblem car)
        {
            foreach (var (power, link, _) in fleet.Terms.Of(car))
            {
                if (isBinding[link] && freeInRow[link] < FreeCarsPerRow && _values[power.Index] > 0)
                    return true;
            }

            return false;
        }

        foreach (var (place, car) in fleet.Groups.SelectMany(cars => cars.Index()).OrderBy(placed => placed.Index))
        {
            if (place >= FreeCarsPerGroup && !IsNeeded(car))
            {
                settled.Add(car);
                continue;
            }

            free.Add(car);
            var flows = fleet.Terms.Of(car).ToArray().Where(term => _values[term.Power.Index] > 0);
            foreach (var link in flows.Select(term => term.Link).Distinct())
                freeInRow[link]++;
        }

        return (free, settled);
    }

    /// <summary>The site need not offer all the reserve that a car park's settled cars hold in a period.</summary>
    private void AllowUnusedReserve(List<CarSubproblem> settled, LinearModel whole)
    {
        var heldKw = new Dictionary<(string Park, int? Period), (Var AnyCars, double Kw)>();
        foreach (var car in settled)
        {
            foreach (var limits in car.Limits.Periods)
            {
                if (limits.Reserve is not { } held)
                    continue;

                var key = (car.Limits.ParkId, whole[held].Label.Period);
                heldKw[key] = (held, heldKw.GetValueOrDefault(key).Kw + _values[held.Index]);
            }
        }

        // All cars of a car park have their reserve in the same rows.
        var unusedFor = heldKw.ToDictionary(
            each => each.Value.AnyCars,
            each => Model.AddVariable(new Label("reserve_unused", each.Key.Park, each.Key.Period), upper: each.Value.Kw)
        );
        foreach (var (held, link, factor) in unusedFor.Count > 0 ? Site.LinkingTerms() : [])
        {
            if (unusedFor.TryGetValue(held, out var unused))
                Model.Constraints[Site.LinkingRows[link]].Minus(unused, factor);
        }
    }

    /// <summary>A free car keeps as much of its plan as a linear program needs in order to keep its limits.</summary>
    private void KeepLimits(CarSubproblem car, LinearModel whole)
    {
        var plan = new VariableValues(_values);
        foreach (var minimum in car.Minimums(whole).Where(minimum => !minimum.IsViolatedBy(plan)))
            KeepMinimum(minimum.Renumbered(Site.ToSite), plan[minimum.Power]);

        var keepsDirections = car.SwitchingMatters || car.Limits.Reversals is not null || car.Minimums(whole).Any();
        var stopped = keepsDirections ? OppositePowers(car, plan) : [];
        if (car.Limits.ActiveSteps is { } limit)
            stopped = stopped.Concat(limit.VariablesToZero(plan));
        foreach (var power in stopped)
            Model.Fix(Site.ToSite(power), 0);
    }

    /// <summary>A power that flows keeps flowing, so that no repair can take from the car what it had.</summary>
    private void KeepMinimum(SemiContinuous minimum, double settledKw)
    {
        void RaiseLowerBound(Var variable, double lower) =>
            Model.SetBounds(variable, lower - BoundMargin, Model[variable].Upper);

        if (settledKw == 0)
            Model.AddLazyConstraint(minimum);
        else if (settledKw < minimum.MinKw - Tolerance.Kw && minimum.Trickle is { } trickle)
            RaiseLowerBound(trickle.Stored, trickle.FromKwh);
        else
            RaiseLowerBound(minimum.Power, minimum.MinKw);
    }

    /// <summary>The powers against the direction in which the car runs, or last ran, or else will first run.</summary>
    private static IEnumerable<Var> OppositePowers(CarSubproblem car, VariableValues plan)
    {
        var directions = Array.ConvertAll(car.Periods, period =>
            Math.Sign(plan[period.Charge] - plan[period.Discharge])
        );
        var last = directions.Prepend(car.Limits.Reversals?.LastDirection ?? 0).FirstOrDefault(each => each != 0, 1);
        foreach (var (period, direction) in car.Periods.Zip(directions))
        {
            last = direction == 0 ? last : direction;
            if (period.Discharge is { } discharge)
                yield return last > 0 ? discharge : period.Charge;
        }
    }
}
