namespace GridTwin.Files;

/// <summary>Reads sessions that are listed in the twin.</summary>
internal static class SessionList
{
    public static readonly string[] BatteryKeys = ["capacity_kwh", "soc_arrival", "soc_target"];

    public static List<Session> Read(Field field, ReadContext context)
    {
        var sessions = new OrderedDictionary<string, Session>();
        foreach (var (index, item) in field.AsList().Index())
        {
            if (item.AsSection(section => ReadOne(section, $"car{index + 1}", context.Time.Zone)) is not { } session)
                continue;
            if (!IsUsableId(session.Id) || !sessions.TryAdd(session.Id, session))
            {
                item.Error(
                    $"has the id {Spelling.Quote(session.Id)}, which is taken or unprintable.",
                    "Give each session its own id, even where the car is the same."
                );
            }
            else if (context.HasTime && !context.IsInRun(session.Arrival))
            {
                item.Warn(
                    $"arrives at {Text.Local(session.Arrival, context.Time.Zone)}, outside the run, and does not count.",
                    "Move its arrival into the run if it should."
                );
            }
        }

        return [.. sessions.Values];
    }

    public static bool IsUsableId(string id) => id.Length > 0 && !id.Any(char.IsControl);

    private static Session? ReadOne(Section section, string defaultId, DateTimeZone zone)
    {
        var id = section.Optional("id")?.AsText() ?? defaultId;
        var arrival = section.Required("arrival").AsInstant(zone);
        var departureField = section.Required("departure");
        var departure = departureField.AsInstant(zone);
        if (departure <= arrival)
            departureField.Error("is not after the arrival.", "Check the two times and their dates.");

        var details = CarDetails.From(key => section.Optional(key)?.AsNumber(Bounds.NotNegative));
        Session session;
        if (section.Optional("energy_kwh") is not null || !BatteryKeys.Any(key => section.Optional(key) is not null))
        {
            section.Forbid("energy_kwh", BatteryKeys);
            if (section.Optional("v2g")?.AsBool() == true)
                section.Forbid("energy_kwh", "v2g");
            session = Session.Metered(
                id,
                arrival ?? default,
                departure ?? default,
                section.Number("energy_kwh", Bounds.NotNegative)
            );
        }
        else
        {
            var capacityKwh = section.Number("capacity_kwh", Bounds.Positive);
            var (socArrival, socTarget) = (
                section.Number("soc_arrival", Bounds.Fraction),
                section.Number("soc_target", Bounds.Fraction)
            );
            session = new(
                id,
                arrival ?? default,
                departure ?? default,
                capacityKwh,
                socArrival * capacityKwh,
                socTarget * capacityKwh,
                section.Optional("v2g")?.AsBool() ?? true
            );
        }

        return arrival is null || departure is null ? null : session with { Details = details };
    }
}
