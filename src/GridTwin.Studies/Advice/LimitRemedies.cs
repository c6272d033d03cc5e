using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>The remedies for trips, for limits that were exceeded and for load that was not served.</summary>
internal sealed class LimitRemedies(RunRecord record, string controller)
{
    private readonly Site _site = record.Site;
    private readonly ILookup<string, Violation> _byKind = record.Violations.ToLookup(violation => violation.Kind);

    /// <summary>Whether the import exceeds its limit in some step even if nothing is charged in it.</summary>
    public static bool ExceedsWithoutCharging(RunRecord record)
    {
        if (record.Site.Grid is not { } grid)
            return false;

        var trace = record.Outcome.Trace;
        var stores = record.Site.Assets.Where(asset => asset.StoresEnergy);
        var storesKw = stores.Select(store => trace.PowerKw(store.Id).Select(store.BusKw).ToArray()).ToList();
        var limitsKw = grid.ImportLimitKw.Means(record.Site.Time);
        return trace
            .PowerKw(grid.Id)
            .Where((kw, step) => kw - storesKw.Sum(store => Math.Max(0, store[step])) > limitsKw[step] + Tolerance.Kw)
            .Any();
    }

    public IEnumerable<Remedy> ForTrips()
    {
        if (!_byKind.Contains(ProtectionTrip.Kind))
            yield break;
        foreach (var remedy in Remedies.LoadManagementFor(ProtectionTrip.Kind, controller))
            yield return remedy;

        // A trip cuts the current off, so only the run without trips knows how high it would have risen.
        if (record.WithoutTrips is { } unprotected && Overloaded(unprotected) is { Count: > 0 } needs)
            yield return Upgrades.OfLines(ProtectionTrip.Kind, needs);
    }

    public IEnumerable<Remedy> ForOthers()
    {
        var kinds = _byKind.Select(alike => alike.Key).Where(SiteLimits.Includes);
        var managed = kinds.SelectMany(kind => Remedies.LoadManagementFor(kind, controller));
        return [.. managed, .. ForImport(), .. ForCurrents(), .. ForExport(), .. ForFeeders(), .. ForUnservedLoad()];
    }

    private IEnumerable<Remedy> ForImport()
    {
        const string Kind = Grid.ImportLimitKind;
        if (_site.Grid is not { } grid || !_byKind.Contains(Kind))
            yield break;

        var excessKw = _byKind[Kind].Max(violation => violation.Worst);
        var isUnavoidable = ExceedsWithoutCharging(record);
        if (!isUnavoidable)
        {
            var marginKw = Text.Number(Remedies.RoundUp(excessKw));
            foreach (var margin in Remedies.WithParameter(Kind, controller, "margin_kw", marginKw))
                yield return margin;
            if (controller != Remedies.Schedule && !Controllers.IsBuiltIn(controller))
                yield return new Remedy(Kind, $"have the controller draw up to {marginKw} kW less in those periods");
        }

        // A controller that charges up to the limit may exceed a higher one just as well.
        var isLoweredByFault = _byKind[Kind].Any(IsDuringGridFault);
        var needsCheck = Remedies.HeedsLimits(controller) && !isUnavoidable;
        if (!isLoweredByFault)
        {
            yield return Upgrades.OfImportLimit(Kind, grid, excessKw) with
            {
                NeedsCheck = needsCheck,
            };
        }
    }

    private IEnumerable<Remedy> ForCurrents()
    {
        if (!_byKind.Contains(Incomer.CurrentLimitKind) || record.Trips.Count > 0)
            return [];

        return Overloaded(record) is { Count: > 0 } needs ? [Upgrades.OfLines(Incomer.CurrentLimitKind, needs)] : [];
    }

    private IEnumerable<Remedy> ForExport()
    {
        var violations = _byKind[Grid.ExportLimitKind];
        if (_site.Grid is { } grid && violations.Any() && !violations.Any(IsDuringGridFault))
            yield return Upgrades.OfExportLimit(grid, violations.Max(violation => violation.Worst));
    }

    private IEnumerable<Remedy> ForFeeders()
    {
        if (_byKind[Feeder.LimitKind].MaxBy(violation => violation.Worst) is { } worst && !HasFailed(worst.Asset))
        {
            yield return Upgrades.OfRating(worst.Kind, worst.Asset, worst.Worst) with
            {
                NeedsCheck = true,
            };
        }
    }

    /// <summary>A reserve is no use behind a device that has tripped or failed.</summary>
    private IEnumerable<Remedy> ForUnservedLoad()
    {
        var violations = _byKind[Load.UnservedKind].ToList();
        var isCutOff = record.Trips.Count > 0 || _site.Faults.Any(fault => fault.DarkZone is not null);
        if (violations.Count == 0 || isCutOff)
            yield break;

        var peaksKw = violations.GroupBy(violation => violation.Asset, violation => violation.Worst);
        var kw = Text.Number(Remedies.RoundUp(peaksKw.Sum(peakKw => peakKw.Max())));
        var kwh = Text.Number(Remedies.RoundUp(record.Outcome.UnservedKwh));
        yield return new Remedy(Load.UnservedKind, $"provide {kwh} kWh more in those periods, at up to {kw} kW");
    }

    /// <summary>
    /// The peak current of each branch that exceeds its limit or its protection's rating, the highest first.
    /// </summary>
    private List<(string Id, double CurrentA)> Overloaded(RunRecord run)
    {
        double PeakA(Asset asset) => run.Outcome.PeakCurrentsA[asset.Id].Max();

        bool IsOverloaded(Asset asset) =>
            Incomer.Of(asset) is { } incomer
            && PeakA(asset) > Math.Min(incomer.LimitA, incomer.Protection?.HoldingA ?? incomer.LimitA) + Tolerance.A;

        var overloaded = _site.Assets.Where(asset => IsOverloaded(asset) && !HasFailed(asset.Id));
        return [.. overloaded.OrderByDescending(PeakA).Select(asset => (asset.Id, PeakA(asset)))];
    }

    private bool HasFailed(string id) =>
        _site.Faults.Any(fault => !fault.IsTrip && fault.Kind == FaultKind.Failure && fault.Affects(id));

    private bool IsDuringGridFault(Violation violation) =>
        _site.Faults.Any(fault =>
            (fault.Kind == FaultKind.GridLimit || fault.Kind == FaultKind.Outage)
            && fault.Start < violation.End
            && violation.Start < fault.End
        );
}
