namespace GridTwin.Files;

internal static class LoadReader
{
    public static Asset Read(string id, Section section, ReadContext context)
    {
        // A meter with solar behind it runs backwards at times, but noise must not make a plain load do so.
        var powerKw = ProfileReader.Read(section.Required("power_kw"), context, Dimension.Power);
        var runsBackwards = powerKw.Select(kw => Math.Min(0, kw)).LargestMagnitude(context.Time) > 0;
        return new Load(
            id,
            runsBackwards ? powerKw : powerKw.WithFloor(0),
            section.Number("shiftable_fraction", Bounds.Fraction, 0),
            section.Optional("unserved_penalty_per_kwh")?.AsNumber(Bounds.NotNegative));
    }
}
