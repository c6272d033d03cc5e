using System.Globalization;
using System.Text.Json.Nodes;

namespace GridTwin.Ocpp;

/// <summary>Reads charging profiles and writes schedules. The two versions differ in only a few fields.</summary>
internal sealed class ProfileJson(bool isVersion2)
{
    public const string PurposeField = "chargingProfilePurpose";
    public const string UnitField = "chargingRateUnit";

    private const string PeriodsField = "chargingSchedulePeriod";
    private const string ScheduleField = "chargingSchedule";
    private const double RoundingTenths = 1e-6;

    // Each in the order of the enumeration.
    private readonly string[] _purposes = isVersion2
        ? ["ChargingStationMaxProfile", "TxDefaultProfile", "TxProfile", "ChargingStationExternalConstraints"]
        : ["ChargePointMaxProfile", "TxDefaultProfile", "TxProfile"];

    public static JsonObject Write(CompositeSchedule schedule) =>
        new()
        {
            ["duration"] = (int)schedule.Duration.TotalSeconds,
            [UnitField] = schedule.Unit.ToString(),
            [PeriodsField] = Frames.ArrayOf(schedule.Periods, period => new JsonObject
            {
                ["startPeriod"] = (int)period.Start.TotalSeconds,
                ["limit"] = period.Limit,
                ["numberPhases"] = period.Phases,
            }),
        };

    /// <summary>Reads the purpose and the level by which a call chooses profiles. Each may be absent.</summary>
    public Func<ChargingProfile, bool> ReadFilter(Payload? criteria, int? connector)
    {
        var purpose = criteria?.Has(PurposeField) == true ? ReadPurpose(criteria) : (Purpose?)null;
        var level = criteria?.OptionalInteger("stackLevel");
        return profile =>
            profile.Connector == (connector ?? profile.Connector)
            && profile.Purpose == (purpose ?? profile.Purpose)
            && profile.StackLevel == (level ?? profile.StackLevel);
    }

    public ChargingProfile Read(Payload profile, int connector)
    {
        var idField = isVersion2 ? "id" : "chargingProfileId";
        string[] common =
        [
            "transactionId",
            "stackLevel",
            "chargingProfileKind",
            "recurrencyKind",
            "validFrom",
            "validTo",
        ];
        profile.Only([idField, PurposeField, ScheduleField, .. common, .. InVersion2("customData")]);

        // Further schedules are choices for a car that negotiates by ISO 15118.
        var schedule = isVersion2 ? profile.Children(ScheduleField)[0] : profile.Child(ScheduleField);
        var periods = ReadPeriods(schedule);
        return new ChargingProfile(
            profile.Id(idField),
            connector,
            ReadPurpose(profile),
            profile.Integer("stackLevel"),
            periods
        )
        {
            Kind = profile.Choice<ProfileKind>("chargingProfileKind"),
            StartSchedule = schedule.OptionalTime("startSchedule"),
            Duration = schedule.OptionalInteger("duration") is { } seconds ? Duration.FromSeconds(seconds) : null,
            Recurrence = profile.OptionalChoice("recurrencyKind", "Daily", "Weekly") is { } kind
                ? Duration.FromDays(kind == "Daily" ? 1 : NodaConstants.DaysPerWeek)
                : null,
            ValidFrom = profile.OptionalTime("validFrom") ?? Instant.MinValue,
            ValidTo = profile.OptionalTime("validTo") ?? Instant.MaxValue,
            TransactionId = isVersion2
                ? profile.OptionalText("transactionId", Frames.MaxIdLength)
                : profile.OptionalId("transactionId")?.ToString(CultureInfo.InvariantCulture),
            Source = profile.Element,
        };
    }

    private string[] InVersion2(params string[] fields) => isVersion2 ? fields : [];

    private Purpose ReadPurpose(Payload payload) =>
        (Purpose)Array.IndexOf(_purposes, payload.Choice(PurposeField, _purposes));

    private List<SchedulePeriod> ReadPeriods(Payload schedule)
    {
        string[] common = ["startSchedule", "duration", UnitField, PeriodsField, "minChargingRate"];
        schedule.Only([.. common, .. InVersion2("id", "salesTariff", "customData")]);
        if (isVersion2)
            schedule.Id("id");

        var unit = schedule.Choice<RateUnit>(UnitField);
        return schedule.Children(PeriodsField).ConvertAll(period => ReadPeriod(period, unit));
    }

    private SchedulePeriod ReadPeriod(Payload period, RateUnit unit)
    {
        period.Only(["startPeriod", "limit", "numberPhases", .. InVersion2("phaseToUse", "customData")]);
        var start = Duration.FromSeconds(period.Integer("startPeriod"));
        var phases = period.OptionalInteger("numberPhases") ?? LineCurrents.LineCount;
        return new SchedulePeriod(start, ReadLimit(period), unit, phases)
        {
            PhaseToUse = period.OptionalInteger("phaseToUse"),
        };
    }

    /// <summary>Both versions allow one decimal, but only the schema of 1.6 enforces that.</summary>
    private double ReadLimit(Payload period)
    {
        const string Fault = "A limit has more than one decimal.";
        var limit = period.Number("limit");
        var hasMoreDecimals = Math.Abs((10 * limit) - Math.Round(10 * limit)) > RoundingTenths;
        if (hasMoreDecimals && !isVersion2)
            throw new CallException(CallError.Property, Fault);
        if (hasMoreDecimals)
            period.Remark(Fault);
        return limit;
    }
}
