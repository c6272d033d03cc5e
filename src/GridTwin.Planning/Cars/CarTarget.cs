namespace GridTwin.Planning;

/// <summary>
/// A car's target. It is met by what is stored after the last period, by what can still be charged after that, or by
/// a shortfall. A fee on the gain is counted as earned in full, and each kWh that is not stored then loses its part.
/// </summary>
internal sealed class CarTarget
{
    public CarTarget(CarStay stay, Var finalStored)
    {
        var context = stay.Context;
        var model = context.Model;
        var session = stay.Session;
        var charging = stay.Car.Charging;

        var outlastsRun = context.EndsRun && session.Departure > context.Site.Time.End;
        var owed = outlastsRun ? context.OwedEnergy.Describe(stay.Park, session) : null;
        var dueKwh = owed is null || stay.Car.IsForecast ? session.TargetKwh : owed.TargetKwh;

        var fee = stay.Prices.Over(stay.From, session.Departure, session.Details).Fee;
        var feePerKwh = stay.BillsByPeriod ? 0 : fee / charging.ChargeEfficiency;
        var billedUpToKwh = feePerKwh > 0 ? CarPark.BilledUpToKwh(session) : dueKwh;
        model.ConstantCost -= feePerKwh * Math.Max(0, billedUpToKwh - stay.Car.StartKwh);
        if (billedUpToKwh > dueKwh + Tolerance.StoredKwh)
            Unbilled = model.AddVariable(stay.Named("car_unbilled"), upper: billedUpToKwh - dueKwh, cost: feePerKwh);

        var lackingCostPerKwh = feePerKwh + RiskAtEnd(stay) + (owed?.ValuePerKwh ?? 0);
        var maxLaterKwh = charging.RecoverableKwh(
            dueKwh,
            session.CapacityKwh,
            context.Periods.End.HoursUntil(session.Departure)
        );
        if (maxLaterKwh > 0)
        {
            // Within the run, energy that is charged later still earns its fee.
            var costPerKwh = outlastsRun
                ? lackingCostPerKwh
                : RiskAtEnd(stay) + (context.LaterPricePerKwh / charging.ChargeEfficiency);
            var later = model.AddVariable(stay.Named("car_later"), upper: maxLaterKwh, cost: costPerKwh);
            if (owed is not null && !stay.Car.IsForecast)
                context.OwedCars.Add((owed, later));
            Later = later;
        }

        Missing = model.AddSlack(stay.Named("car_missing"), lackingCostPerKwh + stay.Car.ShortfallPenaltyPerKwh);
        Row = model
            .AtLeast(stay.Named("car_target"), billedUpToKwh)
            .Plus(finalStored)
            .Plus(Unbilled)
            .Plus(Later)
            .Plus(Missing);
    }

    public Constraint Row { get; }

    /// <summary>Energy that costs only its fee to leave out, as for a car that came above its target.</summary>
    public Var? Unbilled { get; }

    /// <summary>Null if the car has no time to charge after the last period.</summary>
    public Var? Later { get; }

    public Var Missing { get; }

    /// <summary>A car that can discharge has its risk priced period by period instead.</summary>
    private static double RiskAtEnd(CarStay stay) =>
        stay.CanDischarge ? 0 : stay.Car.Risk?.Invoke(stay.Session.Departure) ?? 0;
}
