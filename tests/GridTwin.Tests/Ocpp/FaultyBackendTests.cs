using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GridTwin.Ocpp;
using static GridTwin.Tests.OcppSites;
using static GridTwin.Tests.TestProfile;

namespace GridTwin.Tests;

/// <summary>Backends that get things wrong, hang or go away, and the connection's security.</summary>
public sealed class FaultyBackendTests
{
    private static readonly string ShortStay = Site(Car("a", 0.1, 0.2, "energy_kwh: 50"));

    [Theory]
    [InlineData(FakeBackend.V16, "FormationViolation", "OccurenceConstraintViolation", "FormationViolation")]
    [InlineData(FakeBackend.V201, "FormatViolation", "OccurrenceConstraintViolation", "RpcFrameworkError")]
    public async Task Invalid_calls_get_the_versions_own_error_and_junk_is_only_listed(
        string version,
        string format,
        string occurrence,
        string frame
    )
    {
        using var backend = new FakeBackend(version);
        backend.Once(
            call => call.IsStart,
            async peer =>
            {
                foreach (
                    var junk in (string[])
                        ["<b>hello</b>", "{}", "[7,\"x\",{}]", "[3,\"nobody\",{}]", "[3,\"\\ud800\",{}]"]
                )
                {
                    await peer.Send(junk);
                }
                await peer.Send("[]", WebSocketMessageType.Binary);
                Assert.Equal("NotImplemented", await peer.Status("MakeCoffee", "{}"));
                Assert.Equal("NotSupported", await peer.Status("UpdateFirmware", "{}"));
                Assert.Equal(occurrence, await peer.Status("Reset", "{}"));
                Assert.Equal(format, await peer.Status("Reset", "[]"));
                Assert.Equal(format, await peer.Status("Reset", "{'type':'Soft','why':1}"));
                Assert.Equal("TypeConstraintViolation", await peer.Status("Reset", "{'type':5}"));
                Assert.Equal("PropertyConstraintViolation", await peer.Status("Reset", "{'type':'Gentle'}"));
                Assert.Equal(
                    "TypeConstraintViolation",
                    await peer.SetProfile(new(Default, "0:6") { More = "'validTo':null," })
                );
                Assert.Equal(frame, (string?)await peer.Ask("ClearCache", "{}", callId: new string('x', 37)));
                Assert.Equal("Rejected", await peer.SetProfile(new(Tx, "0:6", Connector: 0)));
                Assert.Equal(
                    peer.Is201 ? "Accepted" : "PropertyConstraintViolation",
                    await peer.SetProfile(new(Default, "0:10.66"))
                );
                Assert.Equal(
                    "Accepted",
                    await peer.SetProfile(
                        new(Default, "0:8") { Kind = "Absolute", More = "'validFrom':'2026-01-05T00:00:00'," }
                    )
                );
            }
        );

        var record = await RunUnder(backend, ShortStay);

        Assert.Equal(8, record.Outcome.PeakCurrentsA["grid"][0], 6);
        Assert.Equal(["invalid_message", "rejected_profile", "doubtful_profile"], record.ProblemKinds().Distinct());
        Assert.Equal(
            16,
            record.Backend!.Problems.Where(problem => problem.Kind == "invalid_message").Sum(problem => problem.Count)
        );
    }

    [Fact]
    public async Task One_kind_of_call_that_is_ignored_or_fails_does_not_end_the_run()
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Answer(call =>
            call.Action switch
            {
                "MeterValues" => FakeBackend.Silence,
                "Authorize" => "{}",
                "StartTransaction" when backend.Calls.Count(other => other.IsStart) < 3 =>
                    "\"InternalError\",\"oops\",{}",
                _ => null,
            }
        );

        var record = await RunUnder(backend, ShortStay, Settings(backend.Url, timeoutSeconds: 2));

        Assert.Equal(["invalid_message", "error_answer", "unanswered_call"], record.ProblemKinds());
        Assert.Equal("It did not answer MeterValues within 2 s.", record.Backend!.Problems[2].Text);
        Assert.Equal("1", backend.Calls.Single(call => call.IsStop).TransactionId);
        Assert.Equal(16 * KwPerA * 358 / 3600, record.DeliveredKwh(), 6);
    }

    [Theory]
    [InlineData("Authorize", """{"idTagInfo":{"status":"Invalid"}}""")]
    [InlineData("StartTransaction", """{"idTagInfo":{"status":"Blocked"},"transactionId":1}""")]
    public async Task A_driver_who_is_refused_gets_nothing(string action, string answer)
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Answer(call => call.Action == action ? answer : null);

        var record = await RunUnder(backend, ShortStay);

        Assert.Equal(0, record.DeliveredKwh());
        Assert.Equal(["refused_driver"], record.ProblemKinds());
    }

    [Fact]
    public async Task A_profile_that_crosses_the_end_of_its_transaction_is_rejected_but_not_held_against_the_backend()
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        string? status = null;
        backend.Once(call => call.IsStop, async peer => status = await peer.SetProfile(new(Tx, "0:6")));

        var record = await RunUnder(backend, ShortStay);

        Assert.Equal("Rejected", status);
        Assert.Empty(record.ProblemKinds());
    }

    [Fact]
    public async Task After_a_huge_frame_it_reconnects_and_sends_the_unanswered_message_again()
    {
        using var backend = new FakeBackend(FakeBackend.V201);
        backend.Script = call =>
        {
            if (!call.IsStart || backend.Requests.Count > 1)
                return Task.FromResult<string?>(null);

            _ = call.Peer.Send(new string('x', 3_000_000));
            return Task.FromResult<string?>(FakeBackend.Silence);
        };

        var record = await RunUnder(backend, ShortStay);

        Assert.Contains("more than 1 MB", Assert.Single(record.Backend!.Problems).Text);
        Assert.Equal(2, backend.Calls.Count(call => call.IsStart));
        Assert.Single(backend.Calls, call => call.IsStop);
    }

    [Theory]
    [InlineData(false, "has answered nothing for 3 s")]
    [InlineData(true, "has been out of reach for 3 s")]
    public async Task A_backend_that_hangs_or_goes_away_ends_the_run_and_its_complete_steps_are_kept(
        bool quits,
        string expected
    )
    {
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Answer(call =>
        {
            if (!backend.Calls.Any(each => each.Minute >= 25))
                return null;
            if (quits)
                backend.Dispose();
            return FakeBackend.Silence;
        });

        var failure = await FailureOf(Settings(backend.Url, timeoutSeconds: 1), Site());

        var soFar = failure.SoFar!;
        Assert.Contains(expected, failure.Message);
        Assert.Equal((true, At(20 / 60.0), failure.Message), (soFar.IsPartial, soFar.Site.Time.End, soFar.Failure));
    }

    [Theory]
    [InlineData(
        FakeBackend.V16,
        null,
        "Rejected",
        "did not accept the boot of s1. It answered BootNotification with Rejected."
    )]
    [InlineData(FakeBackend.V16, "401 Unauthorized", null, "GRIDTWIN_OCPP_PASSWORD")]
    [InlineData(FakeBackend.V16, "404 Not Found", null, "HTTP status 404")]
    [InlineData(null, null, null, "did not agree on ocpp2.0.1 or ocpp1.6")]
    [InlineData("ocpp1.5", null, null, "did not agree on ocpp2.0.1 or ocpp1.6")]
    public async Task A_backend_that_refuses_a_charge_point_ends_the_run_before_it_starts(
        string? protocol,
        string? http,
        string? boot,
        string expected
    )
    {
        using var backend = new FakeBackend(protocol) { HttpRefusal = http };
        backend.Answer(_ => BootAnswer(boot!, interval: 10));

        Assert.Contains(expected, (await FailureOf(Settings(backend.Url), Site())).Message);
        Assert.All(backend.Calls, call => Assert.Equal("BootNotification", call.Action));
    }

    [Fact]
    public async Task Over_wss_the_certificate_must_be_signed_by_the_authority_and_name_the_host()
    {
        using var good = SelfSigned(IPAddress.Loopback);
        using var misnamed = SelfSigned(IPAddress.IPv6Loopback);
        using var backend = new FakeBackend(FakeBackend.V16) { Certificate = good };
        using var other = new FakeBackend(FakeBackend.V16) { Certificate = misnamed };
        static BackendSettings Trusting(FakeBackend server, X509Certificate2? authority) =>
            Settings($"wss://127.0.0.1:{server.Port}") with
            {
                Authorities = authority is null ? null : [authority],
            };

        Assert.Contains("TLS failed", (await FailureOf(Trusting(backend, authority: null), ShortStay)).Message);
        Assert.Contains("TLS failed", (await FailureOf(Trusting(backend, misnamed), ShortStay)).Message);
        Assert.Contains("TLS failed", (await FailureOf(Trusting(other, misnamed), ShortStay)).Message);
        Assert.Empty(backend.Calls.Concat(other.Calls));
        Assert.Empty((await RunUnder(backend, ShortStay, Trusting(backend, good))).ProblemKinds());
    }

    private static Task<FailedRunException> FailureOf(BackendSettings settings, string yaml) =>
        Assert.ThrowsAsync<FailedRunException>(() => RunUnder(BackendAt(settings), yaml));

    private static X509Certificate2 SelfSigned(IPAddress address)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(address);
        var request = new CertificateRequest($"CN=test {Guid.NewGuid()}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }
}
