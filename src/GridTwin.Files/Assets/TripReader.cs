namespace GridTwin.Files;

/// <summary>Reads a vehicle's trips. One with dates happens once, and one with times of day repeats daily.</summary>
internal sealed class TripReader(double? kwhPerKm, ReadContext context)
{
    private TimeGrid Run => context.Time;

    /// <summary>The trips that overlap the run, in order of time.</summary>
    public List<Trip> ReadAll(IEnumerable<Field> items)
    {
        var listed = new List<ListedTrip>();
        foreach (var item in items)
        {
            foreach (var trip in item.AsSection(ReadItem))
                listed.Add(new ListedTrip(trip, item));
        }

        var inOrder = listed.OrderBy(entry => entry.Trip.Departure).ToList();
        ReportOverlaps(inOrder);
        return [.. inOrder.Select(entry => entry.Trip).Where(OverlapsRun)];
    }

    private bool OverlapsRun(Trip trip) => trip.Return > Run.Start && trip.Departure < Run.End;

    private void ReportOverlaps(List<ListedTrip> trips)
    {
        // A daily trip that overlaps does so on many days, and is reported for the first.
        var overlaps = trips
            .Zip(trips.Skip(1))
            .Where(pair => pair.Second.Trip.Departure < pair.First.Trip.Return)
            .DistinctBy(pair => pair.Second.Field.Name);
        foreach (var (earlier, later) in overlaps)
        {
            var leaveTime = Text.Local(later.Trip.Departure, Run.Zone);
            later.Field.Error(
                $"leaves at {leaveTime}, before the vehicle is back from {earlier.Field.Name}.",
                "Move or shorten one of the two."
            );
        }
    }

    private List<Trip> ReadItem(Section section)
    {
        var leave = section.Required("leave");
        var back = section.Required("back");
        var energyKwh = ReadEnergyKwh(section);

        // On days that were not meant, the trip could overlap others.
        var happensOn = CalendarReader.DaysUnlessFaulty(section) ?? (_ => false);

        var isDaily = leave.Node is ScalarNode scalar && WrittenTimestamp.ParseTimeOfDay(scalar.Text) is not null;
        return isDaily ? ReadDaily(leave, back, energyKwh, happensOn) : ReadDated(section, leave, back, energyKwh);
    }

    private List<Trip> ReadDaily(Field leave, Field back, double energyKwh, Func<LocalDate, bool> happensOn)
    {
        var leaveHour = DistributionReader.ClockHours(leave);
        var backHour = DistributionReader.ClockHours(back);
        if (double.IsNaN(leaveHour) || double.IsNaN(backHour) || !context.HasTime)
            return [];

        // An overnight trip from the day before may still be under way when the run starts.
        var dates = new DateInterval(Run.Dates.Start.PlusDays(-1), Run.Dates.End);
        var trips = new List<Trip>();
        foreach (var date in dates.Where(happensOn))
        {
            var backDate = backHour > leaveHour ? date : date.PlusDays(1);
            var leaveTime = date.AtLocalTime(Durations.WholeSeconds(leaveHour), Run.Zone);
            var backTime = backDate.AtLocalTime(Durations.WholeSeconds(backHour), Run.Zone);

            // A clock change can swallow a short trip.
            if (backTime > leaveTime)
                trips.Add(new Trip(leaveTime, backTime, energyKwh));
        }

        return trips;
    }

    private List<Trip> ReadDated(Section section, Field leave, Field back, double energyKwh)
    {
        section.Forbid("a date in 'leave'", "days", "months");
        var leaveTime = leave.AsInstant(Run.Zone);
        var backTime = back.AsInstant(Run.Zone);
        if (leaveTime is null || backTime is null)
            return [];

        var trip = new Trip(leaveTime.Value, backTime.Value, energyKwh);
        if (trip.Return <= trip.Departure)
        {
            back.Error("is not after the vehicle leaves.", "Check the two times and their dates.");
        }
        else if (context.HasTime && !OverlapsRun(trip))
        {
            section.Self.Warn(
                "lies outside the run, and is ignored.",
                "Move it into the run, or give times of day for a daily trip."
            );
        }

        return [trip];
    }

    private double ReadEnergyKwh(Section section)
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

    /// <summary>A trip, and the item of the list that it comes from.</summary>
    private sealed record ListedTrip(Trip Trip, Field Field);
}
