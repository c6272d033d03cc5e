namespace GridTwin.Files;

internal static class WearReader
{
    /// <summary>A car park has no one capacity, so it cannot be given a lifetime throughput.</summary>
    public static Wear? Read(Section owner, ChargingModel charging, double? capacityKwh)
    {
        if (owner.Optional("wear") is not { } field)
            return owner.Optional("wear_cost_per_kwh") is { } plain ? new(0, plain.AsNumber(Bounds.NotNegative)) : null;
        owner.Forbid("wear", "wear_cost_per_kwh");
        return field.AsSection(section =>
        {
            var costPerKwh = section.Number("replacement_cost_per_kwh", Bounds.NotNegative);
            if (capacityKwh is { } kwh && section.Optional("lifetime_throughput_kwh") is { } throughput)
            {
                section.Forbid("lifetime_throughput_kwh", "cycles", "depth", "cycles_at_full_depth");
                return Wear.FromThroughput(costPerKwh * kwh, throughput.AsNumber(Bounds.Positive), charging);
            }

            var (cycles, atFullDepth) = (
                section.Number("cycles", Bounds.Positive),
                section.Optional("cycles_at_full_depth")?.AsNumber(Bounds.Positive)
            );
            section.RequireOrder("cycles_at_full_depth", atFullDepth ?? 0, "cycles", cycles);
            return Wear.FromCycleLife(costPerKwh, cycles, section.Number("depth", Bounds.Efficiency), atFullDepth);
        });
    }
}
