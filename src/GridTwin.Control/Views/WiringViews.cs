using System.Numerics;
using GridTwin.Api;

namespace GridTwin.Control;

/// <summary>The parts of a <see cref="SiteView"/> that say how the site is wired, and what its lines carry.</summary>
internal sealed class WiringViews(PriorKnowledge knowledge)
{
    private readonly Network _network = knowledge.Network;

    public List<PanelView> Panels(Observation observation)
    {
        if (_network.Circuit is not { } circuit || observation.FlowsUnder(null, _network).Lines is not { } free)
            return [];

        return [.. circuit.Branches.Select(branch => ViewOf(branch, observation.LinesOf(branch), free))];
    }

    public AssetView AddTo(AssetView view, Asset asset, Observation observation)
    {
        var tap = _network.Circuit?.TapOf(asset);
        return view with
        {
            Feeders = FeederIdsOf(asset),
            Panel = tap?.Branch.Asset.Id,
            Phases = NamesOf(tap?.Wiring),
            PowerFactor = tap is null ? null : PowerFactorOf(tap.KvarPerKw),
            To = (asset as Feeder)?.To,
            RatingKw = asset is Feeder feeder ? RatingKwOf(feeder, observation) : null,
        };
    }

    public CarView AddTo(CarView view, CarPark park, Session session, int phasesInUse)
    {
        var awaitsStation = park.Hardware.Stations is not null && session.Station is null;
        if (awaitsStation)
            return view;

        var tap = TapOf(_network, park, session);
        return view with
        {
            Feeders = FeederIdsOf(park),
            Panel = tap?.Branch.Asset.Id,
            Phases = NamesOf(tap?.Wiring),
            CurrentsAPerKw = PhasorsOf(CurrentsPerKw(_network, park, session)),
            Station = park.PilotOf(session) is { } pilot ? ViewOf(pilot, phasesInUse) : null,
        };
    }

    /// <summary>What each kW of a car's charging adds to its panel's lines, with all converters' losses.</summary>
    public static LineCurrents? CurrentsPerKw(Network network, CarPark park, Session session)
    {
        var ownKwPerKw = BusKwPerKw(park, park.ChargingOf(session).ChargeKw);
        var drawPerKw = network
            .Upstream(network.BusOf(park))
            .Aggregate(ownKwPerKw, (kw, feeder) => kw * BusKwPerKw(feeder, feeder.LimitKw));
        return TapOf(network, park, session)?.CurrentsAt(drawPerKw);
    }

    /// <summary>A car behind converters loads the lines through the last of them.</summary>
    private static Tap? TapOf(Network network, CarPark park, Session session) =>
        network.Upstream(network.BusOf(park)).LastOrDefault() is { } feeder
            ? network.Circuit?.TapOf(feeder)
            : network.OutletOf(park, session).Tap;

    private static PanelView ViewOf(Branch branch, LineState? meter, CircuitFlows free) =>
        new()
        {
            Id = branch.Asset.Id,
            Parent = branch.Parent?.Asset.Id,
            Phases = [.. branch.Wiring.Lines.Order().Select(LineCurrents.NameOf)],
            LimitA = branch.Incomer.StatedLimitA * (meter?.Availability ?? 1),
            UnbalanceLimitA = NullIfInfinite(branch.Incomer.UnbalanceLimitA),
            CurrentsA = PhasorsOf(meter?.CurrentsA),
            FreeCurrentsA = PhasorsOf(free.CurrentsIn(branch)),
            VoltagesV = meter?.Voltages?.OwnBusV,
            LowestVoltagePu = meter?.Voltages?.LowestPu,
            HighestVoltagePu = meter?.Voltages?.HighestPu,
            VoltageMinPu = meter?.Voltages is null ? null : branch.VoltageBand.InForce.MinPu,
            VoltageMaxPu = meter?.Voltages is null ? null : branch.VoltageBand.InForce.MaxPu,
        };

    private static StationView ViewOf(Pilot pilot, int phasesInUse) =>
        new()
        {
            Id = pilot.Station.Id,
            MinA = pilot.Levels.MinA,
            MaxA = pilot.Levels.MaxA,
            StepA = pilot.Levels.StepA,
            LevelsA = pilot.Levels.ListedA?.ToList(),
            KwPerA = pilot.KwPerA,
            PhasesInUse = phasesInUse,
            SinglePhaseMaxKw = pilot.Switches ? pilot.SinglePhaseMaxKw : null,
            SwitchPauseHours = pilot.Switches ? pilot.Station.SwitchPause?.TotalHours : null,
        };

    // Adding zero turns a negative zero, which JSON would show, into a plain one.
    private static Complex[] PhasorsOf(LineCurrents? currents) =>
        [.. (currents?.Phasors ?? []).Select(current => current + Complex.Zero)];

    private static string[] NamesOf(Wiring? wiring) => [.. (wiring?.Phases ?? []).Select(phase => phase.Name)];

    private static double PowerFactorOf(double kvarPerKw) => (kvarPerKw < 0 ? -1 : 1) / double.Hypot(1, kvarPerKw);

    private static double? NullIfInfinite(double value) => double.IsFinite(value) ? value : null;

    /// <summary>What an asset takes from its bus for each kW at its terminals, when it runs at some power.</summary>
    private static double BusKwPerKw(Asset asset, double atKw) =>
        1 / (asset.Connection?.EfficiencyAt(double.IsFinite(atKw) ? atKw : 0) ?? 1);

    private string[] FeederIdsOf(Asset asset) =>
        [.. _network.Upstream(_network.BusOf(asset)).Select(feeder => feeder.Id)];

    private double? RatingKwOf(Feeder feeder, Observation observation)
    {
        var siteNow = knowledge.Site with { Faults = observation.Faults };
        return NullIfInfinite(
            feeder.ClampToRating(feeder.LimitKw, siteNow.Availability(feeder.Id).At(observation.Now))
        );
    }
}
