using GridTwin.Ocpp;

namespace GridTwin.Tests;

/// <summary>Small sites for a backend, ways to run them, and profiles in either version's words.</summary>
internal static class OcppSites
{
    /// <summary>The power of 1 A on three phases at 400 V.</summary>
    public const double KwPerA = 0.692820323;

    public const string OneStation = "{id: s1, max_a: 16, min_a: 6}";
    public const string MainFuse = "grid: {type: grid, voltage_v: 400, limit_a: 100, buy_price: 0.2}";

    public static TheoryData<string> Versions => [FakeBackend.V16, FakeBackend.V201];

    /// <summary>
    /// An hour in steps of ten minutes. By default one car stays from minute 6 to 48, and is never full.
    /// </summary>
    public static string Site(
        string? cars = null,
        string stations = OneStation,
        string others = MainFuse,
        string more = ""
    ) =>
        Yaml(
            $"{others}\nlot: "
                + $"{{type: car_park, stations: [{stations}], "
                + $"sessions: [{cars ?? Car("a", 0.1, 0.8, "energy_kwh: 50")}]}}",
            hours: 1,
            step: "10min",
            more
        );

    public static BackendSettings Settings(string url, double timeoutSeconds = 20) =>
        new(new Uri(url), Speed: 1e6, TimeSpan.FromSeconds(timeoutSeconds));

    public static Backend BackendAt(BackendSettings settings) =>
        new(settings, new Secrets(new Dictionary<string, string>()));

    public static async Task<RunRecord> RunUnder(Backend backend, string yaml)
    {
        await using var simulator = new Simulator(1);
        return await simulator.RunAsync(World.Draw(TwinOf(yaml), 1), backend.Factory);
    }

    public static async Task<RunRecord> RunUnder(FakeBackend backend, string yaml, BackendSettings? settings = null)
    {
        var record = await RunUnder(BackendAt(settings ?? Settings(backend.Url)), yaml);
        Assert.Empty(backend.Errors);
        return record;
    }

    public static string BootAnswer(string status, int interval) =>
        $$"""{"status":"{{status}}","interval":{{interval}},"currentTime":"2026-01-05T00:00:00Z"}""";

    public static string[] ProblemKinds(this RunRecord record) =>
        [.. record.Backend!.Problems.Select(problem => problem.Kind)];

    public static double DeliveredKwh(this RunRecord record) => record.Outcome.EvDeliveredKwh;

    public static Task<string> SetProfile(this Peer peer, TestProfile profile) =>
        peer.Status("SetChargingProfile", profile.Call(peer.Is201));
}

/// <summary>
/// A charging profile. Its periods are written like <c>0:16 600:10/1</c>: start, limit and any phases.
/// </summary>
internal sealed record TestProfile(string Purpose, string Periods, int Id = 1, int Level = 0, int Connector = 1)
{
    public const string Default = "TxDefaultProfile";
    public const string Tx = "TxProfile";
    public const string Max = "ChargePointMaxProfile";

    public string Kind { get; init; } = "Relative";

    public string Unit { get; init; } = "A";

    /// <summary>Further fields of the profile, each followed by a comma.</summary>
    public string More { get; init; } = "";

    /// <summary>Further fields of its schedule, each followed by a comma.</summary>
    public string Timing { get; init; } = "";

    public TestProfile From(string start, int? seconds = null) =>
        this with
        {
            Kind = "Absolute",
            Timing = $"'startSchedule':'{start}'," + (seconds is null ? "" : $"'duration':{seconds},"),
        };

    public string Json(bool is201)
    {
        var periods = Periods
            .Split(' ')
            .Select(period => period.Split(':', '/'))
            .Select(parts =>
                $"{{'startPeriod':{parts[0]},'limit':{parts[1]}"
                + (parts.Length > 2 ? $",'numberPhases':{parts[2]}}}" : "}")
            );
        var schedule = $"{Timing}'chargingRateUnit':'{Unit}','chargingSchedulePeriod':[{string.Join(',', periods)}]";
        var purpose = is201 && Purpose == Max ? "ChargingStationMaxProfile" : Purpose;
        var common = $"{More}'stackLevel':{Level},'chargingProfilePurpose':'{purpose}','chargingProfileKind':'{Kind}'";
        return is201
            ? $"{{'id':{Id},{common},'chargingSchedule':[{{'id':1,{schedule}}}]}}"
            : $"{{'chargingProfileId':{Id},{common},'chargingSchedule':{{{schedule}}}}}";
    }

    public string Call(bool is201) =>
        is201
            ? $"{{'evseId':{Connector},'chargingProfile':{Json(is201)}}}"
            : $"{{'connectorId':{Connector},'csChargingProfiles':{Json(is201)}}}";
}
