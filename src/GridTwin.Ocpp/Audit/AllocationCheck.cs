namespace GridTwin.Ocpp;

/// <summary>
/// Finds the times at which the currents that the charge points offer add up to more than the grid connection or a
/// panel may carry, whether or not the cars take them. An offer counts on the phases that its car has. What the site
/// generates behind the same fuse is allowed for, and its other loads are left out.
/// </summary>
internal sealed class AllocationCheck(IReadOnlyList<ChargePoint> chargePoints, RunContext run)
{
    private readonly Circuit? _circuit = Circuit.Of(run.Site.Assets);
    private readonly Dictionary<string, Excess> _excesses = [];

    public void Check(PlantMeasurement plant)
    {
        if (_circuit is not null)
            CheckCurrents(_circuit, plant);
        if (run.Site.Grid is not { } grid || plant.Incomers[grid.Id] is not { HasSupply: true } meter)
            return;

        var offeredKw = chargePoints.Sum(point => OfferToCar(point) is { } offer ? point.Charger.KwOf(offer) : 0);
        var generatedKw = Math.Max(0, chargePoints.Sum(point => point.PowerKw) - meter.PowerKw);
        var limitKw = grid.ImportLimitKw.At(plant.Now);

        // A limit in kW that only restates the one in amps would give the same finding twice.
        var linesKw = grid.Incomer?.LimitA * LineCurrents.LineCount * Circuit.KwPerLineA(grid.VoltageV ?? 0);
        var excessKw = limitKw >= linesKw - Tolerance.Kw ? 0 : offeredKw - generatedKw - limitKw;
        Judge(grid.Id, "kW", excessKw, () =>
            $"{Amount(offeredKw)} kW, against an import limit of {Amount(limitKw)} kW"
        );
    }

    private static Offer? OfferToCar(ChargePoint point)
    {
        if (point.SmartCharging.Offer is not { } offer)
            return null;

        var carPhases = point.Car?.Session.Details.Phases ?? offer.Phases;
        return offer with { Phases = Math.Min(offer.Phases, carPhases) };
    }

    private static string Amount(double value) => Text.Number(Math.Round(value, 1));

    private void CheckCurrents(Circuit circuit, PlantMeasurement plant)
    {
        var offered = new LineCurrents[circuit.Branches.Count];
        var taken = new LineCurrents[circuit.Branches.Count];
        foreach (var point in chargePoints)
        {
            var charger = point.Charger;
            if (OfferToCar(point) is not { } offer)
                continue;

            var tap = charger.Station is { } station
                ? circuit.TapOf(charger.Park, station, offer.Phases)
                : circuit.TapOf(charger.Park);
            for (var branch = tap?.Branch; tap is not null && branch is not null; branch = branch.Parent)
            {
                offered[branch.Index] += tap.CurrentsOf(charger.KwOf(offer));
                taken[branch.Index] += tap.CurrentsOf(point.PowerKw);
            }
        }

        foreach (var branch in circuit.Branches)
        {
            var others = (plant.Incomers[branch.Asset.Id].CurrentsA ?? default) - taken[branch.Index];
            double NetA(int line) => (offered[branch.Index][line] + Math.Min(0, others[line].Real)).Magnitude;

            var worst = Enumerable.Range(0, LineCurrents.LineCount).MaxBy(line => Math.Round(NetA(line), 6));
            var offeredA = offered[branch.Index][worst].Magnitude;
            var limitA = Math.Min(branch.Incomer.LimitA, branch.Incomer.Protection?.RatingA ?? double.PositiveInfinity);
            Judge(branch.Asset.Id, "A", Math.Min(offeredA, NetA(worst)) - limitA, () =>
                $"{Amount(offeredA)} A on {LineCurrents.NameOf(worst)}, against a limit of {Amount(limitA)} A"
            );
        }
    }

    /// <summary>An excess no longer than the reaction time is only one limit that overtakes another.</summary>
    private void Judge(string assetId, string unit, double amount, Func<string> describe)
    {
        var topic = $"{assetId} {unit}";
        var now = run.Clock.SiteNow;
        if (!_excesses.TryGetValue(topic, out var excess))
            _excesses[topic] = excess = new Excess();

        // What was found at the last instant has lasted until now.
        if (excess.Since is { } since && now - since > run.Settings.ReactionTime)
        {
            if (excess.Last.Amount > excess.Worst.Amount)
                excess.Worst = excess.Last;

            var text = $"The limits of the charge points add up to {excess.Worst.Text}.";
            if (!excess.IsNoted)
                run.Problems.Note(ProblemKind.OverAllocation, assetId, text, topic, since);
            run.Problems.Prolong(ProblemKind.OverAllocation, topic, text);
            excess.IsNoted = true;
        }

        var isExceeded = amount > Tolerance.A;
        excess.Since = isExceeded ? excess.Since ?? now : null;
        excess.IsNoted &= isExceeded;
        excess.Last = isExceeded ? (amount, describe()) : default;
    }

    private sealed class Excess
    {
        public Instant? Since { get; set; }

        public bool IsNoted { get; set; }

        public (double Amount, string Text) Last { get; set; }

        public (double Amount, string Text) Worst { get; set; }
    }
}
