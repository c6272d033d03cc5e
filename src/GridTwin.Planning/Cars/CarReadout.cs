namespace GridTwin.Planning;

/// <summary>Follows a car through a solution's powers, and records its energy, money and set-points.</summary>
internal sealed class CarReadout(CarStay stay, PlanDraft draft)
{
    // Spreads the bursts of different chargers evenly over a period.
    private const double GoldenFraction = 0.6180339887498949;

    // The plant follows a taper tick by tick, which can leave it a trace behind the exact curve.
    private static readonly Duration TricklePadding = Duration.FromSeconds(1);

    private readonly SetPointSeries _setPoints = new();
    private readonly List<CarPeriod> _periods = [];
    private double _storedKwh = stay.Car.StartKwh;
    private double _deliveredKwh;
    private double _dischargedKwh;

    public SessionOutcome Read(List<ParkedPeriod> periods, VariableValues values)
    {
        var context = stay.Context;
        var lookAheadKwh = 0.0;
        _periods.Capacity = stay.Car.IsForecast ? 0 : periods.Count;
        foreach (var parked in periods)
        {
            var kw = parked.Powers.NetKw(values);
            draft.AddPower(stay.Park, parked.Index, kw, parked.Hours / context.Hours(parked.Index), owner: stay.Id);
            if (context.Periods.IsInWindow(parked.Index))
                ReadPeriod(parked, kw);
            else
                lookAheadKwh += parked.Charging.StoredKw(kw) * parked.Hours;
        }

        var session = stay.Session;
        if (_periods.Count > 0)
        {
            var isShort =
                session.Departure <= context.Periods.End
                && _storedKwh + lookAheadKwh < session.TargetKwh - Tolerance.Kwh;
            _setPoints.Add(_periods[^1].To, setPoint: null);
            draft.SetPoints[stay.Id] = _setPoints;
            draft.Cars[stay.Id] = new CarSchedule(_periods, isShort) { Station = stay.Station };
        }

        var promised = context.Request.Promises.GetValueOrDefault(stay.Id, session);
        var end = promised.Departure <= context.Window.End ? SessionEnd.Departed : SessionEnd.StillParked;
        return new SessionOutcome(stay.Park, promised, end, _deliveredKwh, _dischargedKwh, _storedKwh);
    }

    private void ReadPeriod(ParkedPeriod parked, double kw)
    {
        var meterKwh = kw * parked.Hours;
        var dischargedKwh = Math.Max(0, -meterKwh);
        var storedAfterKwh = _storedKwh + (parked.Charging.StoredKw(kw) * parked.Hours);
        var billedKwh = stay.Park.BilledKwh(stay.Session, _storedKwh, storedAfterKwh, meterKwh);
        var (fee, payment) = stay.Prices.Over(parked.From, parked.To, stay.Session.Details);
        draft.Add(stay.Park, Quantity.DischargeKwh, parked.Index, dischargedKwh);
        draft.Add(stay.Park, Quantity.Fees, parked.Index, fee * billedKwh);
        draft.Add(stay.Park, Quantity.V2gPayments, parked.Index, payment * dischargedKwh);
        if (!stay.Car.IsForecast)
            AddToSchedule(parked, kw, storedAfterKwh);

        _storedKwh = storedAfterKwh;
        _deliveredKwh += meterKwh;
        _dischargedKwh += dischargedKwh;
    }

    private void AddToSchedule(ParkedPeriod parked, double kw, double storedAfterKwh)
    {
        var isCharging = kw > 0;
        var minKw = isCharging ? stay.MinChargeKwAt(parked.From) : stay.MinDischargeKw;
        var maxKw = isCharging
            ? MaxChargeKw(parked, storedAfterKwh)
            : parked.Availability * stay.Car.Charging.DischargeKw;
        var isHeldBack = isCharging && kw >= maxKw - Tolerance.Kw;
        var period = new CarPeriod(parked.From, parked.To, kw, minKw, maxKw, storedAfterKwh)
        {
            ForgoneKwh = isHeldBack ? (MaxChargeKw(parked, _storedKwh) - maxKw) * parked.Hours / 2 : 0,
            Tap = stay.Station?.TapAt(parked.From),
            AcceptedKw = stay.Station is null ? 0 : MaxChargeKw(parked, _storedKwh),
        };
        if (stay.Station is { } station && period.IsActive)
        {
            period = PilotRipple.WithLevels(period, station.Pilot);
        }

        AddSetPoints(period, parked.Charging);

        // Where the taper or a fault allows less than the minimum, the car draws less under the minimum set-point.
        _periods.Add(maxKw < minKw - Tolerance.Kw ? period with { MinKw = 0 } : period);
    }

    private double MaxChargeKw(ParkedPeriod parked, double storedKwh) =>
        parked.Availability * stay.Car.Charging.MaxChargeKwAt(storedKwh / stay.Session.CapacityKwh);

    /// <summary>A power below the minimum becomes a burst at the minimum that delivers the same energy.</summary>
    private void AddSetPoints(CarPeriod period, ChargingModel charging)
    {
        if (stay.Station is { } station && period is { IsActive: true, IsBelowMinimum: false })
        {
            PilotRipple.AddSetPoints(period, station.Pilot, _setPoints);
            return;
        }
        if (!period.IsBelowMinimum)
        {
            _setPoints.Add(period.From, new SetPoint(period.Kw));
            return;
        }

        var length = period.To - period.From;
        var burst = Duration.Min(length, BurstLength(period, charging));
        var delayShare = stay.Car.Charger * GoldenFraction % 1;
        var start = period.From + Duration.FromMilliseconds((long)(delayShare * (length - burst).TotalMilliseconds));
        if (start > period.From)
            _setPoints.Add(period.From, new SetPoint(0));
        _setPoints.Add(start, new SetPoint(Math.Sign(period.Kw) * period.MinKw));
        if (start + burst < period.To)
            _setPoints.Add(start + burst, new SetPoint(0));
    }

    private Duration BurstLength(CarPeriod period, ChargingModel charging)
    {
        static Duration WholeMilliseconds(double hours) =>
            Duration.FromMilliseconds((long)Math.Ceiling(hours * NodaConstants.MillisecondsPerHour));

        var trickleFromKwh = Math.Max(_storedKwh, stay.TrickleFromKwh);
        if (period.Kw < 0 || period.StoredKwh <= trickleFromKwh)
        {
            return WholeMilliseconds(
                Math.Abs(period.Kw) * period.From.HoursUntil(period.To) / Math.Min(period.MinKw, period.MaxKw)
            );
        }

        var hoursAtMinimum = (trickleFromKwh - _storedKwh) / charging.StoredKw(period.MinKw);
        var hoursInTaper = charging.HoursToCharge(trickleFromKwh, period.StoredKwh, stay.Session.CapacityKwh);
        return WholeMilliseconds(hoursAtMinimum + hoursInTaper) + TricklePadding;
    }
}
