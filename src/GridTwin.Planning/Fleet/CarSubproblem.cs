namespace GridTwin.Planning;

/// <summary>One step of a chain. The factors are the kWh that each kW puts into the battery, or takes out.</summary>
internal readonly record struct CarSubproblemStep(Var Charge, Var? Discharge, double InKwhPerKw, double OutKwhPerKw);

/// <summary>A car as a chain of steps, which can be planned at given prices without a solver. It says the same as the car's own rows.</summary>
/// <param name="Links">In order of time.</param>
/// <param name="Stored">The energy after each link, or only after the last.</param>
/// <param name="StartKwh">Before the first.</param>
/// <param name="TargetKwh">What is short of it at the end is bought later, or missing.</param>
/// <param name="Later">Null if the car leaves within the window.</param>
/// <param name="Missing">Has no upper bound.</param>
/// <param name="Rows">The car's own.</param>
internal sealed record CarSubproblem(
    CarSubproblemStep[] Links,
    Var[] Stored,
    double StartKwh,
    double TargetKwh,
    Var? Later,
    Var Missing,
    Constraint[] Rows
)
{
    public IEnumerable<Var> Powers =>
        Links.SelectMany(link => link.Discharge is { } discharge ? [link.Charge, discharge] : new[] { link.Charge });

    public IEnumerable<Var> Energies => [.. Stored, Missing, .. Later is { } later ? [later] : Array.Empty<Var>()];

    /// <summary>
    /// Writes the cheapest powers, with both directions allowed at once as in the relaxation. The cost of reaching each charge is
    /// convex, so it is a list of offers of energy, cheapest first. A floor takes up the cheapest, and a ceiling drops the dearest.
    /// </summary>
    public void Cheapest(LinearModel model, double[] costs, double[] values)
    {
        var offers = Links.Length > 256 ? new Offer[2 * Links.Length] : stackalloc Offer[2 * Links.Length];
        var (first, end, lowestKwh, offeredKwh, band) = (0, 0, StartKwh, 0.0, model[Stored[^1]]);
        foreach (var link in Links)
        {
            values[link.Charge.Index] = 0;
            Insert(
                offers,
                first,
                ref end,
                new(
                    costs[link.Charge.Index] / link.InKwhPerKw,
                    model[link.Charge].Upper * link.InKwhPerKw,
                    link.Charge.Index,
                    1 / link.InKwhPerKw
                ),
                ref offeredKwh
            );
            if (link.Discharge is { } discharge)
            {
                // It starts at full discharge, and the offer is to do less of that.
                values[discharge.Index] = model[discharge].Upper;
                lowestKwh -= model[discharge].Upper * link.OutKwhPerKw;
                Insert(
                    offers,
                    first,
                    ref end,
                    new(
                        -costs[discharge.Index] / link.OutKwhPerKw,
                        model[discharge].Upper * link.OutKwhPerKw,
                        discharge.Index,
                        -1 / link.OutKwhPerKw
                    ),
                    ref offeredKwh
                );
            }

            TakeUp(offers, band.Lower, double.PositiveInfinity);
            while (end > first && lowestKwh + offeredKwh - band.Upper is > 0 and var excessKwh)
            {
                var droppedKwh = Math.Min(excessKwh, offers[end - 1].Kwh);
                (offers[end - 1].Kwh, offeredKwh) = (offers[end - 1].Kwh - droppedKwh, offeredKwh - droppedKwh);
                if (offers[end - 1].Kwh > 0)
                    break;
                end--;
            }
        }

        var laterKwh = LaterKwh(model, costs);
        TakeUp(offers, TargetKwh - laterKwh, costs[Missing.Index]);
        if (Later is { } later && laterKwh > 0)
            TakeUp(offers, TargetKwh, costs[later.Index]);
        TakeUp(offers, band.Upper, 0);
        End(lowestKwh, laterKwh, values);

        void TakeUp(Span<Offer> all, double untilKwh, double belowPrice)
        {
            while (first < end && lowestKwh < untilKwh && all[first].Price < belowPrice)
            {
                var kwh = Math.Min(untilKwh - lowestKwh, all[first].Kwh);
                values[all[first].Variable] += kwh * all[first].KwPerKwh;
                (all[first].Kwh, lowestKwh, offeredKwh) = (all[first].Kwh - kwh, lowestKwh + kwh, offeredKwh - kwh);
                if (all[first].Kwh > 0)
                    return;
                first++;
            }
        }
    }

    /// <summary>Nets each step's two directions, which loses less, cuts what would then overfill the car, and writes the energies.</summary>
    public void Settle(LinearModel model, double[] costs, double[] values)
    {
        var (storedKwh, ceilingKwh) = (StartKwh, model[Stored[^1]].Upper);
        foreach (var (index, link) in Links.Index())
        {
            var kw = Math.Min(
                values[link.Charge.Index] - (link.Discharge is { } both ? values[both.Index] : 0),
                Math.Max(0, ceilingKwh - storedKwh) / link.InKwhPerKw
            );
            values[link.Charge.Index] = Math.Max(0, kw);
            if (link.Discharge is { } discharge)
                values[discharge.Index] = Math.Max(0, -kw);
            values[Stored[Math.Min(index, Stored.Length - 1)].Index] = storedKwh +=
                kw * (kw > 0 ? link.InKwhPerKw : link.OutKwhPerKw);
        }

        End(storedKwh, LaterKwh(model, costs), values);
    }

    private static void Insert(Span<Offer> offers, int first, ref int end, Offer offer, ref double offeredKwh)
    {
        var at = end++;
        for (; at > first && offers[at - 1].Price > offer.Price; at--)
            offers[at] = offers[at - 1];
        (offers[at], offeredKwh) = (offer, offeredKwh + offer.Kwh);
    }

    private double LaterKwh(LinearModel model, double[] costs) =>
        Later is { } later && costs[later.Index] < costs[Missing.Index] ? model[later].Upper : 0;

    private void End(double storedKwh, double mostLaterKwh, double[] values)
    {
        var shortKwh = Math.Max(0, TargetKwh - storedKwh);
        if (Later is { } later)
            values[later.Index] = Math.Min(shortKwh, mostLaterKwh);
        values[Missing.Index] = Math.Max(0, shortKwh - mostLaterKwh);
    }

    private record struct Offer(double Price, double Kwh, int Variable, double KwPerKwh);
}
