namespace GridTwin.Planning;

/// <summary>
/// The reserve that the site offers. It is the sum of each store's <see cref="ReserveHolding"/>, and so is added after
/// the stores.
/// </summary>
internal sealed class ReserveFormulation : IFormulation
{
    private readonly Reserve _reserve;
    private readonly PlanContext _context;
    private readonly Var[] _offer;

    public ReserveFormulation(Reserve reserve, PlanContext context)
    {
        _reserve = reserve;
        _context = context;
        var prices = context.Periods.Means(reserve.Price);
        _offer = context.EachPeriod(period => AddOffer(period, prices[period]));
    }

    public void Read(VariableValues values, PlanDraft draft) =>
        draft.AddSchedule(_reserve, Array.ConvertAll(_offer, offer => values[offer]));

    private Var AddOffer(int period, double price)
    {
        var model = _context.Model;
        var holdings = _context.HeldReserve[period];
        var maxHeldKw = holdings.Sum(held => model[held].Upper);
        var offer = _context.AddPower(
            new ControlledPower
            {
                Asset = _reserve,
                Label = new Label("reserve_offer", _reserve.Id, period),
                Direction = BusDirection.None,
                MaxKw = Math.Min(_reserve.MaxKw, maxHeldKw),
                CostPerKwh = -price,
            }
        );
        model.Equal(new Label("reserve_sum", _reserve.Id, period), 0).Minus(offer).PlusSumOf(holdings);
        return offer;
    }
}
