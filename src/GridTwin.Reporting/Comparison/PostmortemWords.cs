using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Puts into words what went wrong in one run, and the remedies that were tried on it.</summary>
internal static class PostmortemWords
{
    /// <summary>A violation and its cause, with the faults that were on when it began.</summary>
    public static string Story(Violation violation, IEnumerable<Fault> faults, DateTimeZone zone)
    {
        var active = faults
            .Where(fault => !fault.IsTrip && fault.Start <= violation.Start && violation.Start <= fault.End)
            .Where(fault => !violation.Cause.Contains(fault.Kind.Name, StringComparison.Ordinal))
            .ToList();
        var during = active.Count > 0 ? $", while {Wording.List(active.Select(Of))}" : "";
        var when = Wording.Capitalised(ClockText.When(violation.Start, violation.End, zone));
        return $"{when}{during}, {Of(violation)}. {violation.Cause}";
    }

    public static string Of(Violation violation)
    {
        var (asset, size) = (violation.Asset, Wording.Size(violation));
        return violation.Kind switch
        {
            Violation.ShortfallKind => $"{asset} leaves {size} short",
            ProtectionTrip.Kind => $"{asset} is cut off by its protection",
            Load.UnservedKind => $"{asset} lacks up to {size}",
            _ => $"at {asset}, {ViolationKind.Of(violation.Kind).Happens} by up to {size}",
        };
    }

    /// <summary>A clause, such as "the grid allows only 110 kW".</summary>
    public static string Of(Fault fault)
    {
        var size = Wording.Amount(fault.Size);
        var share = MetricUnits.Percent(100 * fault.Size);
        var toAsset = fault.AssetId is { } id ? $" to {id}" : "";
        var ofAsset = fault.AssetId is null ? "" : $" of {fault.AssetId}";
        var delay = fault.Kind.SizeKey == FaultKind.DelayKey ? Text.Span(Durations.WholeSeconds(fault.Size)) : "";
        var part = fault.Chargers < int.MaxValue ? $" on {Text.Count(fault.Chargers, "charger")}" : "";
        var clauses = new Dictionary<FaultKind, string>
        {
            [FaultKind.Outage] = "the grid is out",
            [FaultKind.GridLimit] = $"the grid allows only {size} kW",
            [FaultKind.PriceSpike] = $"the price is {size} a kWh higher",
            [FaultKind.HeatWave] = $"it is {size} °C hotter",
            [FaultKind.Failure] =
                $"{fault.AssetId} {(fault.Size > 0 ? $"has {share} of its power" : "is out of order")}{part}",
            [FaultKind.ReserveCall] = $"{share} of the reserve is called",
            [FaultKind.LostCommands] = $"{share} of the commands{toAsset} are lost",
            [FaultKind.DelayedCommands] = $"commands{toAsset} arrive {delay} late",
            [FaultKind.StaleMeasurements] = $"the measurements{ofAsset} are frozen",
            [FaultKind.NoisyMeasurements] = $"the measurements{ofAsset} have {share} of noise",
            [FaultKind.LatePlanner] = $"plans arrive {delay} late",
            [FaultKind.SilentPlanner] = "the planner is silent",
        };
        return clauses.GetValueOrDefault(fault.Kind, fault.Description);
    }

    /// <summary>The advice that a run's own report gives on its chief violation. Null if there is none.</summary>
    public static string? Advice(Postmortem postmortem)
    {
        if (postmortem is not { CanBeAdvised: true, Chief: { } chief })
            return null;

        var record = postmortem.Record;
        var drivers = new ShortDrivers(record, Remedies.HeedsLimits(postmortem.Controller)).All();
        var concern = drivers.FirstOrDefault(driver => driver.Violation == chief)?.Concern ?? chief.Kind;
        return new AdviceText(record, Remedies.For(record, postmortem.Controller, drivers), postmortem.Trials).For(
            concern
        );
    }
}
