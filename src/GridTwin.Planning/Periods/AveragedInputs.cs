namespace GridTwin.Planning;

/// <summary>An input that a plan takes as its mean over each step, although it changes within steps.</summary>
/// <param name="Name">The asset's id and the key, such as <c>building.power_kw</c>.</param>
/// <param name="Changes">How often it changes within a step.</param>
/// <param name="CostAtStake">
/// An estimate, on the high side, of how far that can take a plan's cost from the plant's.
/// </param>
/// <param name="KwAtStake">The most by which a power differs from its step's mean, and so may exceed a limit.</param>
internal sealed record AveragedInput(string Name, int Changes, double CostAtStake, double KwAtStake);

/// <summary>
/// Names what one plan for a whole run is too large to follow, and what that may cost. Energy that the mean moves
/// within a step is valued at the gap between buying and selling, and a price's swing at the import limit.
/// </summary>
internal sealed class AveragedInputs
{
    private const string PowerKeySuffix = "_kw";

    private readonly Site _site;
    private readonly TimeGrid _steps;
    private readonly double[] _priceGaps;
    private readonly double[] _importLimitsKw;

    private AveragedInputs(Site site)
    {
        _site = site;
        _steps = site.Time;
        var none = Profile.Constant(0);
        var priceGap = site.Grid is { } grid
            ? Profile.Combine(grid.BuyPrice, grid.SellPrice, (buy, sell) => Math.Abs(buy - sell))
            : none;
        _priceGaps = priceGap.Means(_steps);
        _importLimitsKw = (site.Grid?.ImportLimitKw ?? none).Means(_steps);
    }

    public static List<AveragedInput> Of(Site site)
    {
        var resolution = PlanResolution.Of(site, site.Time);
        if (resolution.Averaged.Count == 0)
            return [];

        var inputs = new AveragedInputs(site);
        var profiles = resolution.Changes.Profiles.Where(input => resolution.Averaged.Contains(input.Kind));
        var stays = resolution.Averaged.Contains(ChangeKind.Stay) ? site.Assets.Select(inputs.OfStays) : [];
        return [.. profiles.Select(inputs.OfProfile).Concat(stays).Where(input => input.Changes > 0)];
    }

    private AveragedInput OfProfile(PlannedProfile input)
    {
        var profile = input.Profile;
        var isPower = input.Key.EndsWith(PowerKeySuffix, StringComparison.Ordinal);
        var swing = Profile.Combine(profile, profile.Resampled(_steps), (value, mean) => Math.Abs(value - mean));

        // As much lies above a step's mean as below it, so half of the swing is moved.
        var movedPerStep = swing.Means(_steps).Select(mean => mean * _steps.StepHours / 2);
        var cost = movedPerStep.Zip(isPower ? _priceGaps : _importLimitsKw, (moved, worth) => moved * worth).Sum();

        var changes = profile.ChangesBetween(_steps.Start, _steps.End).Where(IsWithinStep).ToList();
        var largestSwing = changes.Select(time => Math.Max(swing.At(time), swing.At(time - Duration.Epsilon)));
        var kw = isPower ? largestSwing.Append(0).Max() : 0;
        return new AveragedInput($"{input.Asset.Id}.{input.Key}", changes.Count, cost, kw);
    }

    /// <summary>The plan still keeps the limits in each part of a step, so no power is at stake.</summary>
    private AveragedInput OfStays(Asset asset)
    {
        var changes = ArrivalsAndDepartures(asset).Where(change => IsWithinStep(change.Time)).ToList();
        var cost = changes.Sum(change => CostOfPartStep(change.Time, change.RatingKw));
        var key = asset is Vehicle ? "trips" : "sessions";
        return new AveragedInput($"{asset.Id}.{key}", changes.Count, cost, KwAtStake: 0);
    }

    private IEnumerable<(Instant Time, double RatingKw)> ArrivalsAndDepartures(Asset asset) =>
        asset switch
        {
            CarPark park => park.ArrivingIn(_steps)
                .SelectMany(
                    session => new[] { session.Arrival, session.Departure },
                    (session, time) => (time, park.ChargingOf(session).ChargeKw)
                ),
            Vehicle vehicle => vehicle.Trips.SelectMany(
                trip => new[] { trip.Departure, trip.Return },
                (_, time) => (time, vehicle.Charging.ChargeKw)
            ),
            _ => [],
        };

    /// <summary>
    /// Only a site that supplies power can be importing in one part of a step and exporting in another.
    /// </summary>
    private double CostOfPartStep(Instant time, double ratingKw)
    {
        if (_site.Assets.All(asset => asset is Grid or Load or CarPark { Hardware.Charging.DischargeKw: 0 }))
            return 0;

        var step = _steps.IndexOf(time);
        var share = _steps.At(step).HoursUntil(time) / _steps.StepHours;
        var movedKwh = ratingKw * _steps.StepHours * share * (1 - share);
        return movedKwh * _priceGaps[step];
    }

    private bool IsWithinStep(Instant time) => time > _steps.Start && time < _steps.End && !_steps.IsBoundary(time);
}
