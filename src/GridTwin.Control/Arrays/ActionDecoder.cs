namespace GridTwin.Control;

/// <summary>
/// Turns an action, whose numbers are shares of ratings, into set-points. An action belongs to the chargers and not to
/// the cars, so it also holds for a car that arrives within the step.
/// </summary>
internal sealed class ActionDecoder(PriorKnowledge knowledge, ActionLayout layout, ArraySettings settings)
{
    private readonly ActionProjection? _projection = settings.Project ? new ActionProjection(knowledge) : null;

    // It stands in for the rating of a reserve or a converter that has no limit.
    private readonly double _allRatingsKw =
        layout.Parks.Sum(park => park.Hardware.Chargers * park.RatingKw)
        + layout.Assets.Select(asset => asset.RatingKw).Where(double.IsFinite).Sum();

    /// <summary>A number beyond −1 or 1 counts as that bound.</summary>
    public Decision Decide(ReadOnlyMemory<double> action, Observation observation)
    {
        double ShareAt(int index) => Math.Clamp(action.Span[index], -1, 1);
        SetPoint? ForCar(CarState car)
        {
            var powerKw = layout.IndexOf(car) is { } index ? PowerKwOf(car, ShareAt(index)) : 0;
            return powerKw == 0 ? null : new SetPoint(powerKw, UntilTarget: settings.UntilTarget && powerKw > 0);
        }

        var setPoints = new Dictionary<string, SetPoint>(observation.States.Count);
        foreach (var car in observation.Cars)
        {
            if (ForCar(car) is { } setPoint)
                setPoints[car.Id] = setPoint;
        }

        for (var index = 0; index < layout.Assets.Count; index++)
        {
            var asset = layout.Assets[index];
            if (SetPointOf(asset, observation.States[asset.Id], ShareAt(layout.Chargers + index)) is { } setPoint)
                setPoints[asset.Id] = setPoint;
        }

        _projection?.Apply(setPoints, observation);
        var stepEnd = knowledge.Site.Time.NextBoundaryAfter(observation.Now);
        return new Decision(setPoints, stepEnd)
        {
            WatchesSite = settings.Project,
            SettlesStep = true,
            ForArrivals = ForCar,
        };
    }

    /// <summary>A car takes no more than it is rated for, and one without V2G gives nothing.</summary>
    private static double PowerKwOf(CarState car, double share)
    {
        var charging = car.Charging;
        if (share < 0)
        {
            var stationKw = car.Pilot?.MaxSetPointKw ?? double.PositiveInfinity;
            var ratingKw = Math.Min(stationKw, car.Park.Hardware.Charging.DischargeKw);
            return Math.Max(share * ratingKw, -charging.DischargeKw);
        }

        // A station's set-point is only an offer, and lowering it could take it down a whole level.
        var offeredKw = share * ActionLayout.RatingKwFor(car);
        return car.Park.Hardware.Stations is null ? Math.Min(offeredKw, charging.ChargeKw) : offeredKw;
    }

    /// <summary>A load that may be shed can go down to nothing, and any other as far as it can be shifted.</summary>
    private static SetPoint SetPointOf(Load load, LoadState state, double share)
    {
        var isShed = share < 0 && load.UnservedPenaltyPerKwh is not null;
        var changeKw = share * (isShed ? Math.Max(0, state.NaturalKw) : state.MaxShiftKw);
        return load.SetPointFor(state.NaturalKw + changeKw, state.NaturalKw);
    }

    private SetPoint? SetPointOf(Asset asset, AssetState state, double share)
    {
        if (asset is Load load && state is LoadState loadState)
            return SetPointOf(load, loadState, share);

        // Without a set-point a source gives all that it has, also when that changes within the step.
        if (state is RenewableState source)
        {
            var ratingKw = double.IsFinite(asset.RatingKw) ? asset.RatingKw : source.AvailableKw;
            return share < 1 ? new SetPoint(Math.Max(0, share) * ratingKw) : null;
        }

        var (lowestKw, highestKw) = asset.SetPointRangeKw;
        var limitKw = share < 0 ? -lowestKw : highestKw;
        var powerKw = share * (double.IsFinite(limitKw) ? limitKw : _allRatingsKw);

        // Adding zero turns a negative zero, which a schedule would show, into a plain one.
        return new SetPoint(powerKw + 0.0, UntilTarget: settings.UntilTarget && asset is Vehicle && powerKw > 0);
    }
}
