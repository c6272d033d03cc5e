using System.Text.Json;
using System.Text.Json.Nodes;
using static GridTwin.Tests.OcppSites;
using static GridTwin.Tests.TestProfile;

namespace GridTwin.Tests;

/// <summary>
/// Charge points of both versions under a backend that behaves. Every message goes through ocpp-rpc in strict mode,
/// where one that broke the schema would come back as an error, and so as a problem of the run.
/// </summary>
public sealed class ChargePointTests(StrictRelay relay) : IClassFixture<StrictRelay>
{
    [Theory]
    [MemberData(nameof(Versions), MemberType = typeof(OcppSites))]
    public async Task A_session_is_authorised_paused_filled_and_billed_as_the_physics_has_it(string version)
    {
        using var backend = new FakeBackend(version);
        backend.Once(call => call.Action == "Authorize", peer => peer.SetProfile(new(Default, "0:10 600:5.9 900:16")));

        var record = await Run(backend, Site(Car("a", 0.1, 0.8, "energy_kwh: 4")));

        // 10 A for 598 s gives 1.15085 kWh. The other 2.84915 kWh take 15.4215 min at 16 A, from minute 21.
        var is16 = version == FakeBackend.V16;
        var states = backend.Calls.Where(call => call.State is not null).ToList();
        Assert.Equal(
            [
                "Available",
                is16 ? "Preparing" : "Occupied",
                "Charging",
                "SuspendedEVSE",
                "Charging",
                "SuspendedEV",
                "Available",
            ],
            states.Select(call => call.State)
        );
        Near([0, 6, 6 + (2 / 60.0), 16, 21, 36.4215, 48], states.Select(call => call.Minute!.Value), 1e-3);

        var sample = backend.Calls.Single(call => call is { IsSample: true, Minute: 10 });
        Assert.Equal(458, sample.EnergyWh);
        Assert.Equal([6928.2], sample.Values("Power.Active.Import"));
        Assert.Equal([10, 10, 10], sample.Values("Current.Import"));
        Assert.Equal([230.9, 230.9, 230.9], sample.Values("Voltage"));
        Assert.Empty(sample.Values("SoC"));
        Assert.Equal(
            is16 ? JsonValueKind.String : JsonValueKind.Number,
            sample.Payload["meterValue"]![0]!["sampledValue"]![0]!["value"]!.GetValueKind()
        );

        var stop = backend.Calls.Single(call => call.IsStop);
        Assert.Equal(
            (4000, "EVDisconnected", sample.TransactionId),
            (stop.EnergyWh, stop.StopReason, stop.TransactionId)
        );
        Assert.Equal(4, record.DeliveredKwh(), 6);
        Assert.Equal("BootNotification", backend.Calls.First().Action);
        Assert.Single(backend.Calls, call => call.Action == "Heartbeat");
        Assert.All(backend.Calls, call => Assert.Matches(@"^(.*\.\d{3}Z)?$", call.Stamp ?? ""));
        Assert.Empty(record.Violations);
    }

    [Theory]
    [MemberData(nameof(Versions), MemberType = typeof(OcppSites))]
    public async Task A_limit_reaches_the_car_after_the_reaction_time_and_goes_with_its_transaction(string version)
    {
        using var backend = new FakeBackend(version);
        JsonNode? composite = null;
        backend.Once(
            call => call is { IsSample: true, Minute: 10 },
            async peer =>
            {
                var id = backend.Calls.Last(call => call.IsSample).TransactionId;
                var more = peer.Is201 ? $"'transactionId':'{id}'," : $"'transactionId':{id},";
                Assert.Equal("Accepted", await peer.SetProfile(new(Tx, "0:6 1200:8") { More = more }));
                var answer = await peer.Ask(
                    "GetCompositeSchedule",
                    $"{{'{(peer.Is201 ? "evseId" : "connectorId")}':1,'duration':1800}}"
                );
                composite = answer["schedule"] ?? answer["chargingSchedule"];
            }
        );
        var cars = $"{Car("a", 0, 0.5, "energy_kwh: 50")}, {Car("b", 0.5, 2, "energy_kwh: 50")}";

        var record = await Run(backend, Site(cars), reactionSeconds: 30);

        // The first car has 16 A for 10 min, 6 A for 9.5 and 8 A for 10. The second has 16 A for 29.5 min.
        Near([297 * KwPerA / 60, 472 * KwPerA / 60], record.Sessions.Select(session => session.DeliveredKwh));
        Assert.Equal(
            """[{"startPeriod":0,"limit":6,"numberPhases":3},{"startPeriod":600,"limit":8,"numberPhases":3}]""",
            composite!["chargingSchedulePeriod"]!.ToJsonString()
        );
        Assert.Equal(
            ["EVDisconnected", "Other"],
            backend.Calls.Where(call => call.IsStop).Select(call => call.StopReason)
        );
        Assert.Equal(8880, backend.Calls.Last(call => call.IsStop).EnergyWh);
    }

    [Theory]
    [MemberData(nameof(Versions), MemberType = typeof(OcppSites))]
    public async Task Without_its_link_it_keeps_its_profiles_and_later_sends_its_transactions_in_order(string version)
    {
        using var backend = new FakeBackend(version);
        backend.Once(call => call.State == "Available", peer => peer.SetProfile(new(Default, "0:10", Connector: 0)));
        var cars = $"{Car("a", 0.1, 0.3, "energy_kwh: 50")}, {Car("b", 0.4, 0.8, "energy_kwh: 50")}";

        var record = await Run(
            backend,
            Site(cars, more: Faults("kind: lost_commands, at: 2026-01-05T00:10:30, for: 20min"))
        );

        var parts = backend.Calls.Where(call => call.IsStart || call.IsSample || call.IsStop).ToList();
        Assert.Equal(Enumerable.Range(6, 13).Concat(Enumerable.Range(24, 25)), parts.Select(call => (int)call.Minute!));
        Assert.Equal(2, parts.Where(call => !call.IsStart).Select(call => call.TransactionId).Distinct().Count());
        Assert.Equal(10 * KwPerA * ((36 * 60) - 4) / 3600, record.DeliveredKwh(), 6);
        Assert.Equal(2, backend.Requests.Count);
        Assert.Single(backend.Calls, call => call.Action == "BootNotification");
        Assert.Single(backend.Calls, call => call.Action == "Authorize");
        if (version == FakeBackend.V16)
            return;

        Assert.All(parts, call =>
            Assert.Equal(call.Minute is > 10.5 and < 30.5, (bool?)call.Payload["offline"] ?? false)
        );
        Assert.All(
            backend.Calls.Where(call => call.Action == "TransactionEvent").GroupBy(call => call.TransactionId),
            events =>
                Assert.Equal(Enumerable.Range(0, events.Count()), events.Select(call => (int)call.Payload["seqNo"]!))
        );
    }

    [Theory]
    [MemberData(nameof(Versions), MemberType = typeof(OcppSites))]
    public async Task It_is_stopped_started_reset_and_taken_out_of_service_from_afar(string version)
    {
        using var backend = new FakeBackend(version);
        var answers = new List<string>();
        void AskAt(Func<Call, bool> matches, params (string Action, string Payload)[] calls) =>
            backend.Once(matches, async peer =>
            {
                var id = backend.Calls.Last(call => call.IsSample).TransactionId;
                foreach (var (action, payload) in calls)
                    answers.Add(await peer.Status(action, payload.Replace("ID", id, StringComparison.Ordinal)));
            });

        var is201 = version == FakeBackend.V201;
        var profile = new TestProfile(Tx, "0:6").Json(is201);
        var start = is201
            ? (
                "RequestStartTransaction",
                $"{{'remoteStartId':5,'idToken':{{'idToken':'app','type':'Central'}},'chargingProfile':{profile}}}"
            )
            : ("RemoteStartTransaction", $"{{'idTag':'app','chargingProfile':{profile}}}");
        var stop = is201
            ? ("RequestStopTransaction", "{'transactionId':'ID'}")
            : ("RemoteStopTransaction", "{'transactionId':ID}");
        var close = (
            "ChangeAvailability",
            is201 ? "{'operationalStatus':'Inoperative'}" : "{'connectorId':0,'type':'Inoperative'}"
        );
        AskAt(
            call => call is { IsSample: true, Minute: 10 },
            start,
            (stop.Item1, stop.Item2.Replace("ID", "99", StringComparison.Ordinal)),
            stop
        );
        AskAt(call => call.IsStop, start);
        AskAt(
            call => call is { IsSample: true, Minute: 20 },
            ("Reset", is201 ? "{'type':'Immediate'}" : "{'type':'Soft'}")
        );
        AskAt(call => call is { IsSample: true, Minute: 30 }, close);
        var cars = $"{Car("a", 0.1, 0.6, "energy_kwh: 50")}, {Car("b", 0.7, 0.9, "energy_kwh: 2")}";

        var record = await Run(backend, Site(cars));

        Assert.Equal(["Rejected", "Rejected", "Accepted", "Accepted", "Accepted", "Scheduled"], answers);
        Assert.Equal(
            ["Remote", is201 ? "ImmediateReset" : "SoftReset", "EVDisconnected"],
            backend.Calls.Where(call => call.IsStop).Select(call => call.StopReason)
        );
        Assert.Equal(2, backend.Calls.Count(call => call.Action == "BootNotification"));
        Assert.Equal(
            ("Unavailable", 36),
            backend.Calls.Where(call => call.State is not null).Select(call => (call.State, call.Minute)).Last()
        );

        // A stop takes a second, and a start two: 16 A for 239 s, 6 A for 598 s, and 16 A for 957 s.
        Near([((16 * 1196) + (6 * 598)) * KwPerA / 3600, 0], record.Sessions.Select(session => session.DeliveredKwh));
    }

    [Fact]
    public async Task Version_1_is_configured_and_triggered_while_its_boot_is_pending()
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Answer(call => backend.Calls.Count == 1 ? BootAnswer("Pending", interval: 1) : null);
        backend.Once(
            call => backend.Calls.Count == 2,
            async peer =>
            {
                Task<string> Change(string key, string value) =>
                    peer.Status("ChangeConfiguration", $"{{'key':'{key}','value':'{value}'}}");

                Assert.Contains("SmartCharging", (await peer.Ask("GetConfiguration", "{}")).ToJsonString());
                Assert.Equal(
                    """{"configurationKey":[{"key":"ConnectorPhaseRotation","readonly":true,"value":"0.RST,1.STR"}"""
                        + """],"unknownKey":["x"]}""",
                    (await peer.Ask("GetConfiguration", "{'key':['connectorphaserotation','x']}")).ToJsonString()
                );
                Assert.Equal("Accepted", await Change("MeterValueSampleInterval", "900"));
                Assert.Equal("Accepted", await Change("MeterValuesSampledData", "Voltage, Current.Import"));
                Assert.Equal("Accepted", await Change("ClockAlignedDataInterval", "3000"));
                Assert.Equal("Rejected", await Change("MeterValuesSampledData", "SoC"));
                Assert.Equal("Rejected", await Change("HeartbeatInterval", "-1"));
                Assert.Equal("Rejected", await Change("NumberOfConnectors", "2"));
                Assert.Equal("NotSupported", await Change("Colour", "red"));
                Assert.Equal("Accepted", await peer.Status("TriggerMessage", "{'requestedMessage':'MeterValues'}"));
                Assert.Equal(
                    "Rejected",
                    await peer.Status("TriggerMessage", "{'requestedMessage':'MeterValues','connectorId':2}")
                );
                Assert.Equal(
                    "NotImplemented",
                    await peer.Status("TriggerMessage", "{'requestedMessage':'FirmwareStatusNotification'}")
                );
                Assert.Equal("Accepted", await peer.SetProfile(new(Default, "0:6")));
                Assert.Equal("Unknown", await peer.Status("ClearChargingProfile", "{'connectorId':0}"));
                Assert.Equal("Accepted", await peer.Status("ClearChargingProfile", "{'id':1,'stackLevel':4}"));
                Assert.Equal("Rejected", await peer.Status("GetCompositeSchedule", "{'connectorId':2,'duration':60}"));
                Assert.Equal("UnknownVendorId", await peer.Status("DataTransfer", "{'vendorId':'x'}"));
                Assert.Equal("NotSupported", await peer.Status("GetLocalListVersion", "{}"));
            }
        );

        await Run(
            backend,
            Site(Car("a", 0.1, 0.8, "energy_kwh: 50, phases: 1"), "{id: s1, max_a: 16, phases: [L2, L3, L1]}")
        );

        // The clock-aligned samples fall on multiples of 50 minutes from midnight.
        var samples = backend.Calls.Where(call => call.IsSample).ToList();
        Assert.Equal([0, 15, 30, 45, 50], samples.Select(call => call.Minute));
        Assert.Equal([16, 0, 0], samples[1].Values("Current.Import"));
        Assert.Empty(samples[1].Values("Power.Active.Import"));
    }

    [Fact]
    public async Task Version_2_reports_its_variables_profiles_and_transaction()
    {
        using var backend = new FakeBackend(FakeBackend.V201);
        backend.Once(
            call => call is { IsSample: true, Minute: 10 },
            async peer =>
            {
                static string Item(string component, string variable, string more = "") =>
                    $"{{{more}'component':{{'name':'{component}'}},'variable':{{'name':'{variable}'}}}}";
                static IEnumerable<string> Results(JsonNode list) =>
                    list.AsArray().Select(item => $"{item!["attributeStatus"]}{item["attributeValue"]}");

                var interval = Item("SampledDataCtrlr", "TxUpdatedInterval", "'attributeValue':'0',");
                var unit = Item("SmartChargingCtrlr", "RateUnit", "'attributeValue':'W',");
                var set = await peer.Ask("SetVariables", $"{{'setVariableData':[{interval},{unit}]}}");
                Assert.Equal(["Accepted", "Rejected"], Results(set["setVariableResult"]!));
                var items = $"{Item("SmartChargingCtrlr", "RateUnit")},{Item("TxCtrlr", "X")},{Item("X", "Y")}";
                var get = await peer.Ask("GetVariables", $"{{'getVariableData':[{items}]}}");
                Assert.Equal(
                    ["AcceptedA,W", "UnknownVariable", "UnknownComponent"],
                    Results(get["getVariableResult"]!)
                );

                Assert.Equal(
                    "Accepted",
                    await peer.Status("GetBaseReport", "{'requestId':1,'reportBase':'FullInventory'}")
                );
                Assert.Equal(
                    "NoProfiles",
                    await peer.Status("GetChargingProfiles", "{'requestId':2,'chargingProfile':{}}")
                );
                Assert.Equal("Accepted", await peer.SetProfile(new(Default, "0:6")));
                Assert.Equal(
                    "Accepted",
                    await peer.Status("GetChargingProfiles", "{'requestId':3,'chargingProfile':{}}")
                );
                Assert.Equal(
                    "Unknown",
                    await peer.Status("ClearChargingProfile", "{'chargingProfileCriteria':{'stackLevel':1}}")
                );
                Assert.Equal(
                    "Accepted",
                    await peer.Status("ClearChargingProfile", "{'chargingProfileCriteria':{'evseId':1}}")
                );
                Assert.Equal(
                    "Accepted",
                    await peer.Status("TriggerMessage", "{'requestedMessage':'TransactionEvent'}")
                );
                Assert.True((bool)(await peer.Ask("GetTransactionStatus", "{}"))["messagesInQueue"]!);
                Assert.Equal("Scheduled", await peer.Status("Reset", "{'type':'OnIdle'}"));
            }
        );

        await Run(backend, Site());

        Assert.Equal(
            [
                "NotifyReport",
                "ReportChargingProfiles",
                "TransactionEvent",
                "Heartbeat",
                "TransactionEvent",
                "StatusNotification",
                "BootNotification",
            ],
            backend.Calls.SkipWhile(call => call.Action != "NotifyReport").Select(call => call.Action).Take(7)
        );
    }

    [Theory]
    [MemberData(nameof(Versions), MemberType = typeof(OcppSites))]
    public async Task A_charger_that_loses_its_supply_boots_again_and_then_ends_the_old_transaction(string version)
    {
        using var backend = new FakeBackend(version);
        var yaml = Site(
            stations: "{id: s1, max_a: 16, bus: garage}",
            others: $"{MainFuse}\nboard: {{type: panel, to: garage, limit_a: 32}}",
            more: Faults(
                "kind: failure, asset: board, at: 2026-01-05T00:15, for: 10min",
                "kind: failure, asset: lot, at: 2026-01-05T00:40, for: 2min"
            )
        );

        var record = await Run(backend, yaml);

        var afterReboot = backend.Calls.Skip(1).SkipWhile(call => call.Action != "BootNotification").ToList();
        Assert.Equal(("PowerLoss", 15), (afterReboot[1].StopReason, afterReboot[1].Minute));
        Assert.Equal(25, afterReboot.Single(call => call.IsStart).Minute);
        Assert.Equal(40, afterReboot.Single(call => call.State == "Faulted").Minute);
        Assert.Equal(16 * KwPerA * ((30 * 60) - 4) / 3600, record.DeliveredKwh(), 6);
    }

    [Theory]
    [MemberData(nameof(Versions), MemberType = typeof(OcppSites))]
    public async Task A_DC_charger_is_named_after_its_car_park_follows_watts_and_knows_the_state_of_charge(
        string version
    )
    {
        using var backend = new FakeBackend(version);
        backend.Once(call => call.IsStart, peer => peer.SetProfile(new(Default, "0:3000") { Unit = "W" }));
        var car = Car("a", 0, 0.9, "capacity_kwh: 50, soc_arrival: 0.2, soc_target: 0.9");

        await Run(
            backend,
            Yaml($"{BigGrid}\nhub: {{type: car_park, chargers: 2, charge_kw: 50, sessions: [{car}]}}", hours: 1)
        );

        var sample = backend.Calls.Single(call => call is { IsSample: true, Minute: 30 });
        Assert.Equal(["hub-1", "hub-2"], backend.Calls.Select(call => call.Peer.Id).Distinct().Order());
        Assert.Equal([3000], sample.Values("Power.Active.Import"));
        Assert.Equal([23], sample.Values("SoC"));
    }

    private async Task<RunRecord> Run(FakeBackend backend, string yaml, int reactionSeconds = 2)
    {
        var settings = Settings(relay.To(backend)) with { ReactionTime = Duration.FromSeconds(reactionSeconds) };
        var record = await RunUnder(backend, yaml, settings);
        Assert.Empty(record.Backend!.Problems);
        return record;
    }
}
