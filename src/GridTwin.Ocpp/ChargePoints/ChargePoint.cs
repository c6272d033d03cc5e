namespace GridTwin.Ocpp;

/// <summary>
/// What a charger does by itself, in either version of OCPP: it authorises each car that plugs in, runs its
/// transaction, and reports its status and meter values. Whatever cuts the power waits for the plant's next instant, so
/// that a transaction's energy is exactly what the car got.
/// </summary>
internal sealed class ChargePoint
{
    private readonly RunContext _run;
    private readonly Meter _meter;
    private readonly Recurrence _heartbeats;
    private readonly Recurrence _periodicSamples;
    private readonly Recurrence _alignedSamples;

    // By connector, with 0 for the whole charge point.
    private readonly bool[] _isOperative = [true, true];
    private readonly ConnectorStatus?[] _reportedStatus = new ConnectorStatus?[2];

    private ChargerMeasurement _measured = new(new Metering(0, HasSupply: true), Car: null, HasReachedTarget: false);
    private Visit _visit;
    private Authorize? _authorization;
    private (RemoteStart Request, Instant Until)? _remoteStart;
    private StopReason? _pendingStop;
    private bool _isResetPending;
    private ConnectorStatus _transactionStatus;

    public ChargePoint(Charger charger, RunContext run)
    {
        _run = run;
        _meter = new Meter(run.Site.Time.Start, Meter.NominalLineToLineV(run.Site));
        _heartbeats = new Recurrence(run.Clock);
        _periodicSamples = new Recurrence(run.Clock);
        _alignedSamples = new Recurrence(run.Clock);
        Charger = charger;
        Configuration = new Configuration(charger, run.Site.Time.Step);
        SmartCharging = new SmartCharging(charger, run);
        Link = new Link(this, run);
    }

    /// <summary>How far the car that is plugged in has come.</summary>
    private enum Visit
    {
        Arrived,
        Refused,
        Admitted,
    }

    public Charger Charger { get; }

    public Configuration Configuration { get; }

    public SmartCharging SmartCharging { get; }

    public Link Link { get; }

    public Transaction? Transaction { get; private set; }

    public CarState? Car => _measured.Car;

    public double PowerKw => _measured.Meter.PowerKw;

    /// <summary>When it next needs the plant, on its own clock.</summary>
    public Instant NextChange
    {
        get
        {
            if (_pendingStop is not null || (_isResetPending && Transaction is null))
                return _run.Clock.NextSecond;

            // Rapid heartbeats go with the ticks, and so cannot slow a fast run.
            var heartbeat = Instant.Max(_heartbeats.Next, Now + Duration.FromMinutes(1));
            var message = Instant.Min(heartbeat, Instant.Min(_periodicSamples.Next, _alignedSamples.Next));
            return Instant.Min(message, Instant.Min(SmartCharging.NextChange, Link.Outbox.NextRetry));
        }
    }

    private Instant Now => _run.Clock.Now;

    private bool IsOperative => _isOperative[0] && _isOperative[Charger.Connector];

    private bool IsFaulted => Charger.AvailabilityAt(_run.Clock.SiteNow) == 0;

    private bool CanStart =>
        Transaction is null && IsOperative && !IsFaulted && !_isResetPending && _measured.Meter.HasSupply;

    /// <summary>Carries out what is due, and returns the set-point of its car, if that may charge.</summary>
    public SetPoint? Decide()
    {
        _meter.AdvanceTo(_run.Clock.SiteNow);
        if (_pendingStop is { } reason)
            Stop(reason);
        if (_isResetPending && Transaction is null)
        {
            _isResetPending = false;
            Link.Reboot();
        }

        SmartCharging.UpdateOffer();
        return SmartCharging.Offer is { } offer && Car is { } car
            ? Charger.SetPointFor(offer, car, _run.Clock.SiteNow)
            : null;
    }

    public void Measure(ChargerMeasurement measured)
    {
        var hasSupply = measured.Meter.HasSupply;
        _meter.Measure(measured.Meter, _run.Clock.SiteNow);
        Link.SetSurroundings(hasSupply, isCut: IsLinkLost());
        if (!hasSupply)
            Stop(StopReason.PowerLoss);
        if (Car is not null && measured.Car?.Id != Car.Id)
            Unplug();

        _measured = measured;
        Proceed();
    }

    /// <summary>Does whatever its state now calls for, and sends what it can.</summary>
    public void Proceed()
    {
        if (_run.Clock.IsRunning && !_run.IsEnding && _measured.Meter.HasSupply)
        {
            ReportStatusChanges();
            TryToStart();
            SendWhatIsDue();
        }

        ReportStatusChanges();
        Link.SendNext();
    }

    /// <summary>Leaves the backend with no open transaction.</summary>
    public void Finish()
    {
        _meter.AdvanceTo(_run.Clock.SiteNow);
        Stop(_pendingStop ?? StopReason.EndOfRun);
        Link.Finish();
    }

    /// <summary>The backend has accepted its boot, or it is connected again.</summary>
    public void OnOnline() => Array.Clear(_reportedStatus);

    /// <summary>The answer is null if the message failed for good.</summary>
    public void OnAnswer(Message message, Answer? answer)
    {
        if (ReferenceEquals(message, _authorization))
            OnAuthorization(_authorization.Token, answer);
        if (message is not TransactionEvent { Transaction: var transaction } || answer is null)
            return;

        transaction.Number ??= answer.TransactionNumber;
        if (transaction == Transaction && answer.Status is not (null or Answer.Accepted))
        {
            NoteRefusal(transaction.Token, answer.Status);
            if (Configuration.Flag(Setting.StopsOnInvalidId))
                _pendingStop ??= StopReason.Deauthorized;
        }
    }

    /// <summary>Returns false if it cannot start. Without a car, it waits for one.</summary>
    public bool StartRemotely(int connector, RemoteStart request, ProfileRules rules)
    {
        if (connector != Charger.Connector || !CanStart || !Link.IsOnline)
            return false;
        if (request.Profile is { } profile && !SmartCharging.AdmitsAtStart(profile, rules))
            return false;

        _remoteStart = (request, Now + Configuration.Seconds(Setting.ConnectionTimeOut));
        return true;
    }

    public bool StopRemotely(string transactionId)
    {
        if (Transaction?.Has(transactionId) != true)
            return false;

        _pendingStop ??= StopReason.Remote;
        return true;
    }

    /// <summary>Without a reason to end its transaction for, it reboots once that has ended by itself.</summary>
    public void Reset(StopReason? reason)
    {
        _isResetPending = true;
        if (Transaction is not null)
            _pendingStop ??= reason;
    }

    /// <summary>Returns the status of the answer. A transaction is allowed to end first.</summary>
    public string SetOperative(int connector, bool isOperative)
    {
        if (connector is not (0 or Charger.Connector))
            return Answer.Rejected;

        _isOperative[connector] = isOperative;
        return isOperative || Transaction is null ? Answer.Accepted : Answer.Scheduled;
    }

    public StatusReport StatusOf(int connector)
    {
        var isOutOfService = !_isOperative[0] && Transaction is null;
        var ofWhole = isOutOfService ? ConnectorStatus.Unavailable : ConnectorStatus.Available;
        return new StatusReport(connector, connector == 0 ? ofWhole : ConnectorStatusNow(), Now);
    }

    public MeterSample Sample(string context)
    {
        var measurands = context == MeterSample.ClockAligned ? Setting.AlignedData : Setting.SampledData;
        var knowsSoc = Charger.IsDc && Car is { Session.IsMetered: false };
        return new MeterSample(Now, context, Configuration[measurands], Charger, _meter.Shown)
        {
            Voltages = _meter.ShownVoltages,
            Offer = SmartCharging.Offer ?? new Offer(CurrentA: 0, Charger.Phases),
            PhasesInUse = Car is { PhasesInUse: > 0 } ? Car.PhasesInUse : Charger.Phases,
            Soc = knowsSoc ? Car?.StoredKwh / Car?.Session.CapacityKwh : null,
        };
    }

    public TransactionEvent EventOf(Transaction transaction, TransactionStage stage, MeterSample? sample) =>
        new(transaction, stage, Now)
        {
            SequenceNumber = transaction.NextSequenceNumber(),
            Status = _transactionStatus,
            Sample = sample,
            IsOffline = !Link.IsOnline,
        };

    /// <summary>A fault that loses a share of the commands cuts the links of that share of the chargers.</summary>
    private bool IsLinkLost() =>
        _run.Site.Faults.Any(fault =>
            fault.Kind == FaultKind.LostCommands
            && fault.IsActiveAt(_run.Clock.SiteNow)
            && fault.Affects(Charger.Park.Id)
            && Charger.Index < Math.Round(fault.Size * Charger.Park.Hardware.Chargers, 6)
        );

    private ConnectorStatus ConnectorStatusNow()
    {
        if (IsFaulted)
            return ConnectorStatus.Faulted;
        if (Transaction is not null)
            return ChargingStatus();
        if (!IsOperative)
            return ConnectorStatus.Unavailable;
        if (Car is null || !_run.Clock.IsRunning)
            return _remoteStart is null ? ConnectorStatus.Available : ConnectorStatus.Preparing;
        return _visit == Visit.Admitted ? ConnectorStatus.Finishing : ConnectorStatus.Preparing;
    }

    /// <summary>Where the charger offers nothing and the car wants nothing, OCPP has the charger say so.</summary>
    private ConnectorStatus ChargingStatus()
    {
        if (SmartCharging.Offer is not { } offer)
            return ConnectorStatus.Preparing;
        if (PowerKw > 0)
            return ConnectorStatus.Charging;

        var wantsNoMore = !IsFaulted && (_measured.HasReachedTarget || Car is { MaxKw: 0 });
        return offer.CurrentA > 0 && wantsNoMore ? ConnectorStatus.SuspendedEV : ConnectorStatus.SuspendedEVSE;
    }

    private void ReportStatusChanges()
    {
        if (Transaction is { } transaction && ChargingStatus() != _transactionStatus)
        {
            _transactionStatus = ChargingStatus();
            Link.Post(EventOf(transaction, TransactionStage.Updated, sample: null));
        }

        for (var connector = 0; connector <= Charger.Connector && Link.IsOnline; connector++)
        {
            var report = StatusOf(connector);
            if (report.Status != _reportedStatus[connector])
                Link.Post(report);
            _reportedStatus[connector] = report.Status;
        }
    }

    private void SendWhatIsDue()
    {
        var heartbeatInterval = Link.IsOnline ? Configuration.Seconds(Setting.HeartbeatInterval) : Duration.Zero;
        if (_heartbeats.IsDue(heartbeatInterval, _run.Clock.Start))
            Link.Post(new Heartbeat());

        var sampleInterval = Transaction is null ? Duration.Zero : Configuration.Seconds(Setting.SampleInterval);
        if (_periodicSamples.IsDue(sampleInterval, _run.Clock.Start))
            PostSample(MeterSample.Periodic);
        if (_alignedSamples.IsDue(Configuration.Seconds(Setting.AlignedInterval), _run.Clock.Midnight))
            PostSample(MeterSample.ClockAligned);
    }

    private void PostSample(string context) =>
        Link.Post(
            Transaction is { } transaction
                ? EventOf(transaction, TransactionStage.Updated, Sample(context))
                : new MeterReport(Sample(context), During: null)
        );

    private void TryToStart()
    {
        if (_remoteStart?.Until < Now)
            _remoteStart = null;
        if (Car is not { } car || !CanStart)
            return;

        if (_remoteStart is var (request, _))
        {
            Start(request.Token, request);
            return;
        }

        if (_visit != Visit.Arrived || _authorization is not null)
            return;

        var token = _run.Settings.IdTag is { } tag ? new IdToken(tag) : IdToken.Of(car);
        if (Link.IsOnline)
            Link.Post(_authorization = new Authorize(token));
        else if (Link.IsOffline && Configuration.Flag(Setting.StartsOffline))
            Start(token, remoteStart: null);
    }

    /// <summary>A driver who gets no answer is treated as one who comes while the link is down.</summary>
    private void OnAuthorization(IdToken token, Answer? answer)
    {
        _authorization = null;
        if (answer?.Status is { } status and not Answer.Accepted)
            NoteRefusal(token, status);
        if (!CanStart || _run.IsEnding)
            return;

        if (answer is null ? Configuration.Flag(Setting.StartsOffline) : answer.Status == Answer.Accepted)
            Start(token, remoteStart: null);
        else
            _visit = Visit.Refused;
    }

    private void NoteRefusal(IdToken token, string status)
    {
        var text =
            $"It answered the id tag {Spelling.Quote(token.Value)} with {status}. "
            + "Register the tags, or name one that it knows with --ocpp-id-tag.";
        _run.Problems.Note(ProblemKind.RefusedDriver, Charger.Id, text, topic: status);
    }

    private void Start(IdToken token, RemoteStart? remoteStart)
    {
        Transaction = new Transaction(token, Now, remoteStart);
        _visit = Visit.Admitted;
        _authorization = null;
        _remoteStart = null;
        _transactionStatus = ConnectorStatus.Preparing;
        SmartCharging.BeginTransaction(Transaction);
        Link.Post(EventOf(Transaction, TransactionStage.Started, BillingSample("Transaction.Begin")));
    }

    /// <summary>After a reboot, a car that is still plugged in gets a new transaction.</summary>
    private void Stop(StopReason reason)
    {
        _pendingStop = null;
        if (Transaction is not { } transaction)
            return;

        var ended = EventOf(transaction, TransactionStage.Ended, BillingSample("Transaction.End"));
        Link.Post(ended with { StopReason = reason });
        Transaction = null;
        SmartCharging.EndTransaction();
        if (reason is StopReason.SoftReset or StopReason.HardReset or StopReason.PowerLoss)
            _visit = Visit.Arrived;
    }

    private void Unplug()
    {
        Stop(StopReason.Unplugged);
        _measured = _measured with { Car = null };
        _visit = Visit.Arrived;
        _authorization = null;
        ReportStatusChanges();
    }

    private MeterSample BillingSample(string context) =>
        Sample(context) with
        {
            Measurands = $"{MeterSample.Energy},{MeterSample.StateOfCharge}",
            Display = _meter.True,
        };
}
