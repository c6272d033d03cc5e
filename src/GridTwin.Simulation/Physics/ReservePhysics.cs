namespace GridTwin.Simulation;

/// <summary>The market's side of the reserve. It pays for an offer as far as the stores hold it, and counts what a call gets.</summary>
internal sealed class ReservePhysics(Reserve reserve, Site site) : Physics(site.Time.Start)
{
    // A plan's reserve is the sum of many parts, each as exact as the solver.
    private const double SlackKw = 10 * Tolerance.Kw;

    public static double CalledKw(Reserve reserve, Site site, SetPoint? offer, Instant now) =>
        reserve.IsEnergy
            ? 0
            : Math.Clamp(offer?.PowerKw ?? 0, 0, reserve.MaxKw) * (site.Active(FaultKind.ReserveCall, now)?.Size ?? 0);

    protected override void Respond(Instruction instruction, AssetReading reading)
    {
        var (now, askedKw) = (instruction.Now, instruction.SetPoint?.PowerKw ?? 0);
        var (offeredKw, calledKw) = (
            Math.Clamp(askedKw, 0, reserve.MaxKw),
            CalledKw(reserve, site, instruction.SetPoint, now)
        );
        var missingKw = (calledKw > 0 ? calledKw : offeredKw) - instruction.MetKw is > SlackKw and var kw ? kw : 0;

        reading.PowerKw = calledKw > 0 ? offeredKw : offeredKw - missingKw;
        reading.State = new ReserveState();
        reading.Rates.Add((Quantity.CalledKwh, calledKw > 0 ? calledKw - missingKw : 0));
        reading.Rates.Add((Quantity.UndeliveredKwh, calledKw > 0 ? missingKw : 0));
        reading.Breach =
            missingKw == 0 ? AssetReading.OutOfRange(askedKw, offeredKw)
            : calledKw > 0
                ? Breach.OfPower(
                    "reserve_undelivered",
                    "The reserve is called, and the stores cannot deliver all of it.",
                    missingKw
                )
            : Breach.OfPower(
                "reserve_unbacked",
                "More reserve is offered than the stores hold, and that part is not paid.",
                missingKw
            );

        reading.WakeAt(site.NextFaultChange(now, kind => kind == FaultKind.ReserveCall));
        if (offeredKw > 0)
            reading.WakeAt(site.Time.NextBoundaryAfter(now));
    }
}
