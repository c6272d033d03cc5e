namespace GridTwin.Ocpp;

/// <summary>
/// A charge point's profiles, and the current that they make it offer. A change of the profiles reaches the car after
/// the reaction time, and so does the start of a transaction. The periods of a schedule are known ahead, so they begin
/// on time.
/// </summary>
internal sealed class SmartCharging(Charger charger, RunContext run)
{
    private readonly List<(Instant From, ProfileSet Profiles)> _onTheirWay = [];
    private ProfileSet _inForce = ProfileSet.Empty;
    private Instant? _transactionStart;
    private Instant _powerFrom;
    private Instant _offerUntil = Instant.MaxValue;

    /// <summary>As the backend last left them.</summary>
    public ProfileSet Profiles { get; private set; } = ProfileSet.Empty;

    /// <summary>Null without a transaction, and until the car has reacted to its start.</summary>
    public Offer? Offer { get; private set; }

    /// <summary>When the offer may next change.</summary>
    public Instant NextChange =>
        _transactionStart is not null && _onTheirWay.Count > 0
            ? Instant.Min(_offerUntil, _onTheirWay[0].From)
            : _offerUntil;

    /// <summary>Returns why the profile is refused, or null if it is installed.</summary>
    public string? Install(ChargingProfile profile, ProfileRules rules, ChargePoint point)
    {
        if (rules.Refusal(profile, Profiles, point.Transaction, run.Clock.Now) is { } refusal)
        {
            // A profile that crosses its transaction's end on the way is no mistake of the backend's.
            var isEndOnItsWay = point.Link.Outbox.TransactionEvents.Any(part => part.Stage == TransactionStage.Ended);
            if (profile.Purpose != Purpose.Transaction || !isEndOnItsWay)
                NoteRefusal(refusal);
            return refusal;
        }

        NoteDoubts(profile, rules);
        Change(rules.Install(profile, Profiles, run.Clock.Now));
        return null;
    }

    /// <summary>Whether a profile that comes with a remote start can be installed with its transaction.</summary>
    public bool AdmitsAtStart(ChargingProfile profile, ProfileRules rules)
    {
        var refusal =
            profile.Purpose == Purpose.Transaction
                ? rules.RefusalOfForm(profile)
                : "only a TxProfile can come with a remote start";
        if (refusal is null)
            NoteDoubts(profile, rules);
        else
            NoteRefusal(refusal);
        return refusal is null;
    }

    /// <summary>Returns whether any profile matched.</summary>
    public bool Clear(Func<ChargingProfile, bool> matches)
    {
        if (!Profiles.All.Any(matches))
            return false;

        Change(Profiles.Without(matches));
        return true;
    }

    /// <summary>Null if there is no such schedule. That of the whole charge point is its only connector's.</summary>
    public CompositeSchedule? Composite(int connector, int seconds, RateUnit? unit)
    {
        if (connector is not (0 or Charger.Connector) || seconds < 0)
            return null;

        var window = new Interval(run.Clock.Receipt, run.Clock.Receipt + Duration.FromSeconds(seconds));
        var chosenUnit = unit ?? (charger.IsDc ? RateUnit.W : RateUnit.A);
        return CompositeSchedule.Of(Profiles, charger, window, _transactionStart, chosenUnit);
    }

    public void BeginTransaction(Transaction transaction)
    {
        _transactionStart = transaction.Start;
        _powerFrom = _offerUntil = run.Clock.Receipt + run.Settings.ReactionTime;
        if (transaction.RemoteStart?.Profile is { } profile)
            Change(Profiles.Without(old => old.Id == profile.Id).With(profile));
    }

    public void EndTransaction()
    {
        static ProfileSet Lasting(ProfileSet profiles) =>
            profiles.Without(profile => profile.Purpose == Purpose.Transaction);

        Profiles = Lasting(Profiles);
        _inForce = Lasting(_inForce);
        for (var index = 0; index < _onTheirWay.Count; index++)
            _onTheirWay[index] = _onTheirWay[index] with { Profiles = Lasting(_onTheirWay[index].Profiles) };
        _transactionStart = null;
        _offerUntil = Instant.MaxValue;
        Offer = null;
    }

    public void UpdateOffer()
    {
        var now = run.Clock.Now;
        var mayHaveChanged = now >= NextChange;
        var arrived = _onTheirWay.FindLastIndex(change => change.From <= now);
        if (arrived >= 0)
        {
            _inForce = _onTheirWay[arrived].Profiles;
            _onTheirWay.RemoveRange(0, arrived + 1);
        }

        if (!mayHaveChanged || now < _powerFrom || _transactionStart is not { } start)
            return;

        Offer = charger.OfferUnder(_inForce.LimitAt(now, start, charger));
        _offerUntil = _inForce.NextChangeAfter(now, start);
    }

    /// <summary>A change that overtakes delayed ones includes them.</summary>
    private void Change(ProfileSet profiles)
    {
        var delay = run.Site.ActiveFault(FaultKind.DelayedCommands, run.Clock.SiteNow, charger.Park.Id);
        var from = run.Clock.Receipt + run.Settings.ReactionTime + Durations.WholeSeconds(delay?.Size ?? 0);
        _onTheirWay.RemoveAll(change => change.From >= from);
        _onTheirWay.Add((from, profiles));
        Profiles = profiles;
    }

    private void NoteRefusal(string refusal) =>
        run.Problems.Note(ProblemKind.RejectedProfile, charger.Id, $"A profile was rejected, because {refusal}.");

    private void NoteDoubts(ChargingProfile profile, ProfileRules rules)
    {
        const string Preface = "A profile was followed that a real charge point may refuse.";
        foreach (var doubt in rules.Doubts(profile, Profiles, charger))
            run.Problems.Note(ProblemKind.DoubtfulProfile, charger.Id, $"{Preface} {doubt}");
        if (ClockCheck.Disagreement(profile, run.Clock, ChargerClock.Wall) is var (topic, text))
            run.Problems.Note(ProblemKind.Clock, charger.Id, text, topic);
    }
}
