namespace GridTwin.Files;

internal static class VehicleReader
{
    public static Asset Read(string id, Section section, ReadContext context)
    {
        var battery = BatteryReader.Read(id, section, context, dischargesByDefault: false);
        section.RequireOrder("soc_min", battery.SocMin, "soc_initial", battery.SocInitial);
        section.RequireOrder("soc_initial", battery.SocInitial, "soc_max", battery.SocMax);

        var kwhPerKm = section.Optional("kwh_per_km")?.AsNumber(Bounds.Positive);
        var trips = section
            .Required("trips")
            .AsList()
            .SelectMany(item =>
                item.AsSection(trip => ReadTrips(trip, kwhPerKm, context)).Select(trip => (Trip: trip, Field: item))
            )
            .OrderBy(read => read.Trip.Leave)
            .ToList();
        foreach (
            var (before, after) in trips
                .Zip(trips.Skip(1))
                .Where(pair => pair.Second.Trip.Leave < pair.First.Trip.Back)
                .DistinctBy(pair => pair.Second.Field.Name)
        )
        {
            after.Field.Error(
                $"leaves at {Text.Local(after.Trip.Leave, context.Time.Zone)}, before the vehicle is back from {before.Field.Name}.",
                "Move or shorten one of the two."
            );
        }

        return new Vehicle(battery)
        {
            Trips =
            [
                .. trips
                    .Select(read => read.Trip)
                    .Where(trip => trip.Back > context.Time.Start && trip.Leave < context.Time.End),
            ],
            Prices = SharedKeys.ReadCarPrices(section, context, billsEveryKwh: true),
            ShortfallPenaltyPerKwh = section.Optional("shortfall_penalty_per_kwh")?.AsNumber(Bounds.NotNegative),
        };
    }

    /// <summary>A trip with dates happens once. One with times of day happens on each of its days.</summary>
    private static List<Trip> ReadTrips(Section section, double? kwhPerKm, ReadContext context)
    {
        var (leave, back, run) = (section.Required("leave"), section.Required("back"), context.Time);
        var (energyKwh, days) = (ReadEnergy(section, kwhPerKm), CalendarReader.Days(section));
        if (leave.Node is ScalarNode scalar && WrittenTimestamp.ParseTimeOfDay(scalar.Text) is not null)
        {
            var (from, until) = (DistributionReader.ClockHours(leave), DistributionReader.ClockHours(back));
            if (double.IsNaN(until) || !context.HasTime)
                return [];
            return
            [
                .. new DateInterval(run.Dates.Start.PlusDays(-1), run.Dates.End)
                    .Where(days)
                    .Select(day => new Trip(
                        day.OnClock(Durations.WholeSeconds(from), run.Zone),
                        day.PlusDays(until > from ? 0 : 1).OnClock(Durations.WholeSeconds(until), run.Zone),
                        energyKwh
                    ))
                    .Where(trip => trip.Back > trip.Leave),
            ];
        }

        section.Forbid("a date in 'leave'", "days", "months");
        if ((leave.AsInstant(run.Zone), back.AsInstant(run.Zone)) is not ({ } start, { } end))
            return [];
        if (end <= start)
        {
            back.Error("is not after the vehicle leaves.", "Check the two times and their dates.");
        }
        else if (context.HasTime && (end <= run.Start || start >= run.End))
        {
            section.Self.Warn(
                "lies outside the run, and does not count.",
                "Move it into the run, or give times of day for a daily trip."
            );
        }

        return [new(start, end, energyKwh)];
    }

    private static double ReadEnergy(Section section, double? kwhPerKm)
    {
        if (section.Optional("distance_km") is not { } distance)
            return section.Number("energy_kwh", Bounds.NotNegative);
        section.Forbid("distance_km", "energy_kwh");
        if (kwhPerKm is null)
        {
            distance.Error(
                "needs the vehicle's kwh_per_km.",
                "Add 'kwh_per_km: …' beside 'trips', or give energy_kwh."
            );
        }

        return distance.AsNumber(Bounds.NotNegative) * (kwhPerKm ?? 0);
    }
}
