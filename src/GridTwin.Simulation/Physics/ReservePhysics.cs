namespace GridTwin.Simulation;

/// <summary>
/// The market's side of the reserve. It pays for an offer as far as the stores hold it, and counts the energy that is
/// delivered when the reserve is called.
/// </summary>
internal sealed class ReservePhysics(Reserve reserve, Site site) : Physics(site.Time.Start)
{
    // A plan's reserve is the sum of many parts, each only as exact as the solver.
    private const double ToleranceKw = 10 * Tolerance.Kw;

    private const string UndeliveredCause = "The reserve is called, but the storage cannot deliver all of it.";
    private const string UnbackedCause = "More reserve is offered than the storage can back. The excess is not paid.";

    public static double CalledKw(Reserve reserve, Site site, SetPoint? offer, Instant now)
    {
        if (reserve.IsPartOfDischarge)
            return 0;

        var offeredKw = Math.Clamp(offer?.PowerKw ?? 0, 0, reserve.MaxKw);
        var calledShare = site.ActiveFault(FaultKind.ReserveCall, now)?.Size ?? 0;
        return offeredKw * calledShare;
    }

    protected override void Revise(Site truth) => site = truth;

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var now = instruction.Now;
        var offeredKw = Math.Clamp(instruction.SetPointKw, 0, reserve.MaxKw);
        var calledKw = CalledKw(reserve, site, instruction.SetPoint, now);
        var isCalled = calledKw > 0;
        var owedKw = isCalled ? calledKw : offeredKw;
        var unmetKw = owedKw - instruction.ReserveMetKw;
        var missingKw = unmetKw > ToleranceKw ? unmetKw : 0;

        reading.PowerKw = isCalled ? offeredKw : offeredKw - missingKw;
        reading.State = new ReserveState();
        reading.Rates.Add((Quantity.CalledKwh, isCalled ? calledKw - missingKw : 0));
        reading.Rates.Add((Quantity.UndeliveredKwh, isCalled ? missingKw : 0));

        if (missingKw == 0)
            reading.Breach = SetPointBreach.OutOfRange(instruction.SetPointKw, offeredKw);
        else if (isCalled)
            reading.Breach = Breach.OfPower("reserve_undelivered", UndeliveredCause, missingKw);
        else
            reading.Breach = Breach.OfPower("reserve_unbacked", UnbackedCause, missingKw);

        reading.WakeAt(site.NextFaultChange(now, kind => kind == FaultKind.ReserveCall));
        if (offeredKw > 0)
            reading.WakeAt(site.Time.NextBoundaryAfter(now));
    }
}
