using System.Text.Json;
using GridTwin.Ocpp;
using static GridTwin.Tests.TestProfile;

namespace GridTwin.Tests;

/// <summary>
/// Worked by hand from sections 3.13 and 5.16 of OCPP 1.6. It is Monday 00:00 UTC, and the station has three phases of
/// 32 A at 400 V, so that 1 A is 692.82 W, or 230.94 W on one phase.
/// </summary>
public sealed class CompositeScheduleTests
{
    private const string Now = "2026-01-05T00:00:00Z";

    private static readonly Charger Charger = Charger.AllOf(
        TwinOf(OcppSites.Site(stations: "{id: s1, max_a: 32}")).Expected
    )[0];

    private readonly Transaction _transaction = new(new IdToken("tag"), At(0), remoteStart: null) { Number = 7 };
    private ProfileSet _profiles = ProfileSet.Empty;
    private bool _is201;

    [Fact]
    public void Without_a_profile_the_rating_holds_and_it_caps_any_higher_limit()
    {
        Assert.Equal("0:32", Composite(3600));
        Assert.Equal("0:22170.2", Composite(3600, RateUnit.W));
        Install(new(Default, "0:63 600:20 900:40"));
        Assert.Equal("0:32 600:20 900:32", Composite(3600));
    }

    [Fact]
    public void The_highest_level_wins_even_with_a_higher_limit_until_its_duration_ends()
    {
        Install(new TestProfile(Default, "0:10 2400:8").From(Now));
        Install(
            new TestProfile(Default, "0:20 600:25 1500:6", Id: 2, Level: 1).From("2026-01-05T00:05:00Z", seconds: 1200)
        );
        Assert.Equal("0:10 300:20 900:25 1500:10 2400:8", Composite(3600));
    }

    [Fact]
    public void A_transactions_profile_overrides_the_default_and_only_the_maximum_caps_it()
    {
        Install(new(Default, "0:8", Level: 9));
        Install(new TestProfile(Tx, "0:24", Id: 2).From(Now, seconds: 1800));
        Install(new TestProfile(Max, "0:30 600:16 1200:30 3000:6", Id: 3, Connector: 0).From(Now));
        Assert.Equal("0:24 600:16 1200:24 1800:8 3000:6", Composite(3600));
    }

    [Fact]
    public void A_default_on_connector_0_applies_while_the_connector_has_none_of_its_own()
    {
        Install(new(Default, "0:10", Level: 5, Connector: 0));
        Install(new TestProfile(Default, "0:20", Id: 2).From("2026-01-05T00:10:00Z", seconds: 600));
        Assert.Equal("0:10 600:20 1200:10", Composite(3600));
    }

    [Fact]
    public void The_same_level_or_id_replaces_at_once_even_if_the_new_profile_is_not_yet_valid()
    {
        Install(new(Default, "0:10"));
        Install(
            new(Default, "0:12", Id: 2)
            {
                More = "'validFrom':'2026-01-05T01:10:00+01:00','validTo':'2026-01-05T00:20:00Z',",
            }
        );
        Assert.Equal("0:32 600:12 1200:32", Composite(3600));
        Install(new TestProfile(Max, "0:15", Id: 2, Level: 3, Connector: 0).From(Now));
        Assert.Equal("0:15", Composite(3600));
    }

    [Theory]
    [InlineData("Relative")]
    [InlineData("Absolute")]
    public void Without_a_start_the_periods_count_from_the_transactions(string kind)
    {
        Install(new(Default, "0:6 900:12 1800:18") { Kind = kind, Timing = "'duration':2400," });
        Assert.Equal("0:6 900:12 1800:18 2400:32", Composite(3600));
        Assert.Equal("0:12 720:18 1320:32", Composite(3600, transactionStart: At(-0.3)));
    }

    [Fact]
    public void The_specifications_daily_profile_gives_6_kW_from_8_to_20_each_day()
    {
        var daily = new TestProfile(Default, "0:11000 28800:6000 72000:11000").From("2013-01-01T00:00:00Z", 86400);
        Install(daily with { Kind = "Recurring", More = "'recurrencyKind':'Daily',", Unit = "W" });
        Assert.Equal("0:11000 28800:6000 72000:11000 115200:6000 158400:11000", Composite(2 * 86400, RateUnit.W));

        // 15.877 A and 8.660 A are rounded down.
        Assert.Equal("0:15.8 28800:8.6", Composite(72000));
    }

    [Fact]
    public void A_recurring_profile_falls_back_between_its_occurrences_and_waits_for_its_first()
    {
        // Weekly from Sunday 22:00 for four hours, and daily from Tuesday 01:00 for one.
        var weekly = new TestProfile(Default, "0:6 10800:9").From("2025-12-21T22:00:00Z", seconds: 14400);
        var daily = new TestProfile(Default, "0:20", Id: 2, Level: 1).From("2026-01-06T01:00:00Z", seconds: 3600);
        Install(weekly with { Kind = "Recurring", More = "'recurrencyKind':'Weekly'," });
        Install(daily with { Kind = "Recurring", More = "'recurrencyKind':'Daily','validTo':'2026-01-07T01:30:00Z'," });
        Assert.Equal("0:6 3600:9 7200:32 90000:20 93600:32 176400:20 178200:32 597600:6", Composite(7 * 86400));
    }

    [Fact]
    public void Periods_beyond_the_recurrence_never_run()
    {
        var profile = new TestProfile(Default, "0:10 43200:12 90000:6").From(Now);
        Install(profile with { Kind = "Recurring", More = "'recurrencyKind':'Daily'," });
        Assert.Equal("0:10 43200:12 86400:10", Composite(100_000));
    }

    [Fact]
    public void Amps_are_for_each_phase_and_watts_are_the_total()
    {
        Install(new(Default, "0:16 600:16/1 1200:30/1"));
        Install(new TestProfile(Max, "0:5000", Id: 2, Connector: 0).From(Now) with { Unit = "W" });

        // 5000 W is 7.217 A on three phases, and 21.651 A on one. 16 A on one phase is 3695.04 W.
        Assert.Equal("0:7.2 600:16/1 1200:21.6/1", Composite(3600));
        Assert.Equal("0:5000 600:3695/1 1200:5000/1", Composite(3600, RateUnit.W));
    }

    [Fact]
    public void A_duration_of_0_gives_the_present_limit_and_an_endless_one_is_cut_short()
    {
        var profile = new TestProfile(Default, "0:10 43200:12").From(Now);
        Install(profile with { Kind = "Recurring", More = "'recurrencyKind':'Daily'," });
        Assert.Equal("0:10", Composite(0));

        var window = new Interval(At(0), At(0) + Duration.FromSeconds(int.MaxValue));
        Assert.Equal(
            Duration.FromDays(512),
            CompositeSchedule.Of(_profiles, Charger, window, null, RateUnit.A).Duration
        );
    }

    [Fact]
    public void In_version_2_external_constraints_cap_too_and_a_clash_of_level_and_validity_is_refused()
    {
        _is201 = true;
        Install(new(Default, "0:20") { More = "'validTo':'2026-01-05T00:30:00Z'," });
        Assert.NotNull(Refusal(new(Default, "0:6", Id: 2) { More = "'validFrom':'2026-01-05T00:29:59Z'," }));
        Install(new(Default, "0:6", Id: 2) { More = "'validFrom':'2026-01-05T00:30:00Z'," });
        Install(new TestProfile("ChargingStationExternalConstraints", "0:32 900:10", Id: 3, Connector: 0).From(Now));
        Assert.Equal("0:20 900:10 1800:6", Composite(3600));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Profiles_that_break_a_rule_are_refused(bool is201)
    {
        _is201 = is201;
        var ofThis = is201 ? $"'transactionId':'{_transaction.Id}'," : "'transactionId':7,";
        TestProfile[] refused =
        [
            new(Tx, "0:6", Connector: 0) { More = ofThis },
            new(Tx, "0:6") { More = is201 ? "'transactionId':'other'," : "'transactionId':8," },
            new TestProfile(Max, "0:6").From(Now),
            new(Default, "0:6", Connector: 2),
            new(Default, "60:6"),
            new(Default, "0:6 600:8 300:7"),
            new(Default, "0:-6"),
            new(Default, "0:6/4"),
            new(Default, "0:6", Level: -1),
            new TestProfile(Default, "0:6").From(Now) with
            {
                Kind = "Recurring",
            },
        ];
        Assert.All(refused, profile => Assert.NotNull(Refusal(profile)));

        var ofTransaction = new TestProfile(Tx, "0:6") { More = ofThis };
        Assert.Null(Refusal(ofTransaction));
        Assert.NotNull(new ProfileRules(is201).Refusal(Read(ofTransaction), _profiles, transaction: null, At(0)));
        Assert.Equal(is201, Refusal(new(Tx, "0:6")) is not null);
        Assert.Equal(is201, Refusal(new(Max, "0:6", Connector: 0)) is not null);
    }

    private ChargingProfile Read(TestProfile profile)
    {
        var json = JsonElement.Parse(profile.Json(_is201).Replace('\'', '"'));
        return new ProfileJson(_is201).Read(new Payload(json, Assert.Fail, isAnswer: false), profile.Connector);
    }

    private string? Refusal(TestProfile profile) =>
        new ProfileRules(_is201).Refusal(Read(profile), _profiles, _transaction, At(0));

    private void Install(TestProfile profile)
    {
        Assert.Null(Refusal(profile));
        _profiles = new ProfileRules(_is201).Install(Read(profile), _profiles, At(0));
    }

    private string Composite(int seconds, RateUnit unit = RateUnit.A, Instant? transactionStart = null)
    {
        var window = new Interval(At(0), At(0) + Duration.FromSeconds(seconds));
        var periods = CompositeSchedule.Of(_profiles, Charger, window, transactionStart, unit).Periods;
        var texts = periods.Select(each =>
            $"{each.Start.TotalSeconds}:{each.Limit}{(each.Phases < 3 ? $"/{each.Phases}" : "")}"
        );
        return string.Join(' ', texts);
    }
}
