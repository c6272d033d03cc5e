namespace GridTwin.Simulation;

/// <summary>The start and the end of each fault, as events.</summary>
internal static class FaultEvents
{
    public static IEnumerable<RunEvent> Of(Site site) => site.Faults.SelectMany(fault => Of(fault, site.Time));

    private static IEnumerable<RunEvent> Of(Fault fault, TimeGrid run)
    {
        var assetId = fault.AssetId ?? Island.Id;
        yield return new RunEvent(Instant.Max(fault.Start, run.Start), assetId, "fault", fault.Description);
        if (fault.End < run.End)
            yield return new RunEvent(fault.End, assetId, "fault_over", fault.Kind.Name);
    }
}
