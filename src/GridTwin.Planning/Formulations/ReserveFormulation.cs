namespace GridTwin.Planning;

/// <summary>The site's offer is the sum of what its stores hold. It comes after them.</summary>
internal sealed class ReserveFormulation : IFormulation
{
    private readonly Reserve _reserve;
    private readonly Var[] _offer;

    public ReserveFormulation(Reserve reserve, PlanContext context)
    {
        _reserve = reserve;
        var prices = reserve.Price.Means(context.Window);
        _offer = context.EachStep(step =>
        {
            var held = context.HeldReserve[step].ToList();
            var offer = context.Power(
                reserve,
                new("reserve_offer", reserve.Id, step),
                Math.Min(reserve.MaxKw, held.Sum(part => context.Model[part].Upper)),
                0,
                -prices[step],
                1
            );
            context
                .Model.Equal(new("reserve_sum", reserve.Id, step), 0)
                .Plus(offer, -1)
                .Terms.AddRange(held.Select(part => (part, 1.0)));
            return offer;
        });
    }

    /// <summary>Lets a store that is plugged in for a whole step hold reserve in it. Its energy before the step is a variable, or else known.</summary>
    public static void Hold(
        PlanContext context,
        Asset store,
        string owner,
        StoreStep powers,
        double dischargeKw,
        double dischargeEfficiency,
        double floorKwh,
        (Var? Var, double Kwh) before,
        Var after
    )
    {
        if (
            context.Reserve is not { } reserve
            || !reserve.IsHeldBy(store)
            || !context.Network.IsElectric(store)
            || dischargeKw == 0
        )
        {
            return;
        }

        var (model, step) = (context.Model, powers.Step);
        Label Named(string name) => new(name, owner, step);
        var held = model.Add(Named("reserve_held"), 0, dischargeKw + model[powers.Charge].Upper);
        context.HeldReserve[step].Add(held);
        if (reserve.IsEnergy)
        {
            model.AtMost(Named("reserve_power"), 0).Plus(held).Plus(powers.Discharge, -1);
            model.AtLeast(Named("reserve_energy"), floorKwh).Plus(after).Plus(held, -context.Hours);
            return;
        }

        var kwhPerKw = reserve.Endurance.TotalHours / dischargeEfficiency;
        context.BusOf(store).NoteReserve(step, held);
        model.AtMost(Named("reserve_power"), dischargeKw).Plus(held).Plus(powers.Discharge).Plus(powers.Charge, -1);
        model.AtLeast(Named("reserve_energy"), floorKwh).Plus(after).Plus(held, -kwhPerKw);
        model
            .AtLeast(Named("reserve_energy_before"), floorKwh - (before.Var is null ? before.Kwh : 0))
            .Plus(before.Var)
            .Plus(held, -kwhPerKw);
    }

    public void Read(VariableValues values, PlanDraft draft) =>
        draft.Command(_reserve, Array.ConvertAll(_offer, offer => values[offer]));
}
