namespace GridTwin.Simulation;

/// <summary>A station's side of one session: the level that it offers, and its pause to switch phases.</summary>
internal sealed class StationPhysics(Pilot pilot, string carId)
{
    // On how many phases current last flowed, and until when.
    private (int Phases, Instant Until)? _lastFlow;

    public int PhasesInUse { get; private set; } = pilot.Wiring.Phases.Count;

    public bool IsSwitching { get; private set; }

    /// <summary>The share of the car's phases that its set-point allows.</summary>
    public double PhaseShare { get; private set; } = 1;

    /// <summary>Notes that current has flowed for some time.</summary>
    public void NoteFlow(Instant from, Instant to, AssetReading reading)
    {
        if (_lastFlow?.Phases is { } before && before != PhasesInUse)
            reading.Events.Add(new RunEvent(from, carId, "phase_switch", Text.Count(PhasesInUse, "phase")));

        _lastFlow = (PhasesInUse, to);
    }

    /// <summary>The power that the car may take from now on.</summary>
    public double Offer(double setPointKw, int allowedPhases, Instant now, AssetReading reading)
    {
        var allPhases = pilot.Wiring.Phases.Count;
        var isOnFewerPhases = allowedPhases > 0 && allowedPhases < allPhases;
        PhaseShare = isOnFewerPhases ? (double)allowedPhases / allPhases : 1;
        var offeredKw = isOnFewerPhases
            ? PhaseShare * Math.Min(pilot.OfferedKw(setPointKw / PhaseShare), pilot.CarMaxA * pilot.KwPerA)
            : pilot.OfferedKw(setPointKw);
        if (offeredKw != 0)
            PhasesInUse = isOnFewerPhases ? allowedPhases : pilot.PhasesUnder(setPointKw);

        var resumesAt =
            _lastFlow is var (phases, until) && phases != PhasesInUse
                ? until + pilot.Station.SwitchPause.GetValueOrDefault()
                : now;
        IsSwitching = now < resumesAt;
        if (!IsSwitching)
            return offeredKw;

        reading.WakeAt(resumesAt);
        return 0;
    }

    /// <summary>
    /// What a set-point asks of the car. Up to the station's rating it is only an offer, of which a car may take less.
    /// </summary>
    public double DemandedKw(double setPointKw, ChargingModel charging)
    {
        var isWithinRating = Math.Abs(setPointKw) <= pilot.MaxSetPointKw + Pilot.PrintedKw;
        var isPossible = setPointKw > 0 || charging.DischargeKw > 0;
        return isWithinRating && isPossible
            ? Math.Clamp(pilot.OfferedKw(setPointKw), -charging.DischargeKw, charging.ChargeKw)
            : setPointKw;
    }
}
