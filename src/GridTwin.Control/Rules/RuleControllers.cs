namespace GridTwin.Control;

/// <summary>
/// The built-in controllers that follow a rule and need no solver, by the names that users give them.
/// </summary>
internal static class RuleControllers
{
    private const double DefaultPeakShareOfLimit = 0.8;
    private static readonly Duration DefaultReserve = Duration.FromHours(1);

    public static OrderedDictionary<string, ControllerSetup> ByName { get; } =
        new()
        {
            [Controllers.Uncontrolled] = (_, _) => Uncontrolled(),
            ["fcfs"] = (parameters, _) => Applying(parameters, _ => PriorityRule.FirstComeFirstServed),
            ["edf"] = (parameters, _) => Applying(parameters, _ => PriorityRule.EarliestDeadlineFirst),
            ["llf"] = (parameters, _) => Applying(parameters, _ => PriorityRule.LeastLaxityFirst),
            ["equal-share"] = (parameters, _) => Applying(parameters, _ => new EqualShareRule()),
            ["cheapest-hours"] = (parameters, _) => CheapestHours(parameters),
            ["self-consumption"] = (parameters, _) => SelfConsumption(parameters),
            ["peak-shaving"] = (parameters, _) => PeakShaving(parameters),
        };

    private static ControllerFactory Uncontrolled() => (_, _, _) => new UncontrolledController();

    private static ControllerFactory CheapestHours(ControllerParameters parameters)
    {
        var reserve = ReadReserve(parameters);
        return Applying(parameters, knowledge => new CheapestHoursRule(knowledge, reserve), reserve);
    }

    private static ControllerFactory SelfConsumption(ControllerParameters parameters)
    {
        var reserve = ReadReserve(parameters);
        static BatteryTargets TargetsUnder(double limitKw, Observation _) =>
            new(ThresholdKw: 0, RefillCeilingKw: limitKw);

        return Applying(parameters, _ => new ThresholdRule(TargetsUnder, reserve), reserve);
    }

    private static ControllerFactory PeakShaving(ControllerParameters parameters)
    {
        var reserve = ReadReserve(parameters);
        var peakKw = parameters.Number("peak_kw");
        BatteryTargets TargetsUnder(double limitKw, double paidPeakKw)
        {
            var thresholdKw = Math.Max(peakKw ?? (DefaultPeakShareOfLimit * limitKw), Math.Min(limitKw, paidPeakKw));
            return new BatteryTargets(thresholdKw, RefillCeilingKw: thresholdKw);
        }

        ThresholdRule RuleFor(PriorKnowledge knowledge) =>
            new((limitKw, observation) => TargetsUnder(limitKw, PaidPeakKw(knowledge.Site, observation)), reserve);

        return Applying(parameters, RuleFor, reserve);
    }

    /// <summary>Under a stated tariff, to shave below the peak that is paid for anyway saves nothing.</summary>
    private static double PaidPeakKw(Site site, Observation observation) =>
        site.Grid?.Tariff is { IsStated: true, DemandCharges.Count: > 0 } tariff && observation.Meter is { } meter
            ? tariff.PaidPeakKw(tariff.IntervalAt(observation.Now, site.Time), meter.Reading, site.Time)
            : double.NegativeInfinity;

    /// <summary>How long before its deadline a rule aims to have finished charging.</summary>
    private static Duration ReadReserve(ControllerParameters parameters) =>
        parameters.Duration("reserve", mayBeZero: true) ?? DefaultReserve;

    private static ControllerFactory Applying(
        ControllerParameters parameters,
        Func<PriorKnowledge, IRule> createRule,
        Duration? reserve = null
    )
    {
        var marginKw = parameters.Number("margin_kw") ?? 0;
        return (knowledge, _, _) =>
            new RuleController(createRule(knowledge), knowledge, marginKw, reserve ?? DefaultReserve);
    }
}
