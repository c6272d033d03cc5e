namespace GridTwin.Ocpp;

/// <summary>Which new profiles a charge point refuses, which old ones they replace, and which are doubtful.</summary>
/// <param name="isVersion2">Whether the rules are those of OCPP 2.0.1, and not of 1.6.</param>
internal sealed class ProfileRules(bool isVersion2)
{
    public const int MaxStackLevel = 999;
    public const int MaxPeriods = 1024;
    public const int MaxProfiles = 256;

    /// <summary>Why a profile is refused, as the end of a sentence. Null if it is accepted.</summary>
    public string? Refusal(ChargingProfile profile, ProfileSet installed, Transaction? transaction, Instant now) =>
        RefusalOfForm(profile) ?? RefusalForTransaction(profile, transaction) ?? RefusalAmong(profile, installed, now);

    /// <summary>The faults that a profile has whatever the charge point's state.</summary>
    public string? RefusalOfForm(ChargingProfile profile) =>
        profile switch
        {
            { Connector: not (0 or Charger.Connector) } => "the charge point has only connector 1",
            { Purpose: Purpose.StationMax, Connector: not 0 } => "the station's maximum belongs on connector 0",
            { Purpose: Purpose.Transaction, Connector: 0 } => "a TxProfile cannot be on connector 0",
            { StackLevel: < 0 or > MaxStackLevel } => $"its stackLevel is not from 0 to {MaxStackLevel}",
            { Kind: ProfileKind.Recurring, Recurrence: null } => "it is Recurring but has no recurrencyKind",
            { Kind: ProfileKind.Recurring, StartSchedule: null } when isVersion2 =>
                "it is Recurring but has no startSchedule",
            { Purpose: Purpose.StationMax, Kind: ProfileKind.Relative } when isVersion2 =>
                "the station's maximum cannot be Relative",
            { Duration.TotalSeconds: < 0 } => "its duration is negative",
            _ => RefusalOfPeriods(profile.Periods),
        };

    /// <summary>The installed profiles with a new one, less those that it replaces and those that are over.</summary>
    public ProfileSet Install(ChargingProfile profile, ProfileSet installed, Instant now)
    {
        bool IsReplaced(ChargingProfile old) => old.Id == profile.Id || (!isVersion2 && SharesLevel(old, profile));

        var kept = installed.Without(IsReplaced);
        if (kept.All.Count >= MaxProfiles)
            kept = kept.Without(old => old.IsOverAt(now));
        return kept.With(profile);
    }

    /// <summary>What is wrong with an accepted profile, where a real charge point might refuse or misread it.</summary>
    public IEnumerable<string> Doubts(ChargingProfile profile, ProfileSet installed, Charger charger)
    {
        if (profile is { Kind: not ProfileKind.Relative, StartSchedule: null })
            yield return $"It is {profile.Kind} but has no startSchedule, so it counts from the transaction's start.";
        if (profile is { Kind: ProfileKind.Relative, StartSchedule: not null })
            yield return "It is Relative, so its startSchedule is ignored.";
        if (profile.Purpose == Purpose.ExternalConstraints)
            yield return "External constraints are not a backend's to set.";

        var cannotSwitch = charger.Station is { SwitchPause: null };
        if (cannotSwitch && profile.Periods.Any(period => period.Phases < charger.Phases))
            yield return "It asks for fewer phases, but the twin does not give the station 'phase_switching'.";

        bool IsDefaultOnOtherConnector(ChargingProfile old) =>
            old.Id != profile.Id
            && old.Purpose == Purpose.TransactionDefault
            && SharesLevel(old, profile with { Connector = Charger.Connector - profile.Connector });

        if (isVersion2 && installed.All.Any(IsDefaultOnOtherConnector))
            yield return "The station and its EVSE now have defaults on the same stackLevel.";
    }

    private static bool SharesLevel(ChargingProfile one, ChargingProfile other) =>
        one.Purpose == other.Purpose && one.Connector == other.Connector && one.StackLevel == other.StackLevel;

    private static string? RefusalOfPeriods(IReadOnlyList<SchedulePeriod> periods)
    {
        if (periods.Count is 0 or > MaxPeriods)
            return $"it does not have from 1 to {MaxPeriods} periods";
        if (periods[0].Start != Duration.Zero)
            return "its first startPeriod is not 0";
        if (periods.Zip(periods.Skip(1)).Any(pair => pair.Second.Start <= pair.First.Start))
            return "its periods are not in order of their startPeriod";
        if (periods.Any(period => period.Limit < 0))
            return "a limit is negative";
        if (periods.Any(period => period.Phases is < 1 or > LineCurrents.LineCount))
            return "numberPhases is not 1, 2 or 3";

        var choosesPhase = periods.Any(period =>
            period is { PhaseToUse: not null } and not { PhaseToUse: 1, Phases: 1 }
        );
        return choosesPhase ? "the station cannot choose the phase that phaseToUse names" : null;
    }

    private string? RefusalForTransaction(ChargingProfile profile, Transaction? transaction)
    {
        if (profile.Purpose != Purpose.Transaction)
            return null;
        if (transaction is null)
            return "a TxProfile needs a transaction, and there is none";
        if (profile.TransactionId is not { } id)
            return isVersion2 ? "a TxProfile needs the transaction's id" : null;

        // A backend of 1.6 may use the number that it has chosen before its answer has told us that number.
        var isThisTransaction = isVersion2 ? id == transaction.Id : transaction.Number is null || transaction.Has(id);
        return isThisTransaction ? null : "its transactionId is not that of the present transaction";
    }

    private string? RefusalAmong(ChargingProfile profile, ProfileSet installed, Instant now)
    {
        bool Clashes(ChargingProfile old)
        {
            var bothValidFrom = Instant.Max(now, Instant.Max(old.ValidFrom, profile.ValidFrom));
            var overlaps = bothValidFrom < Instant.Min(old.ValidTo, profile.ValidTo);
            return old.Id != profile.Id && SharesLevel(old, profile) && overlaps;
        }

        if (isVersion2 && installed.All.Any(Clashes))
            return "a profile with another id has the same purpose and stackLevel, and is valid at the same time";
        return Install(profile, installed, now).All.Count > MaxProfiles ? $"it holds {MaxProfiles} profiles" : null;
    }
}
