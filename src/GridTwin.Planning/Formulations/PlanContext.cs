namespace GridTwin.Planning;

/// <summary>What the formulations of one plan share: the model, the window and the power balance.</summary>
internal sealed class PlanContext
{
    // Per kWh. Both are far below any price, and the second far above the first.
    private const double EffortCost = 1e-6;
    private const double ChangeCost = 2e-5;

    private readonly PlanRequest _request;
    private readonly List<(Var Var, double Factor)>[] _draws;
    private readonly List<PartDraw>[] _partDraws;
    private readonly double[] _fixedDrawKw;

    public PlanContext(PlanRequest request)
    {
        _request = request;
        var withNextDay = request.Site.Time.WithDayAfter(Window);
        Site = request.Site.Idealised(withNextDay);
        _draws = EachStep(_ => new List<(Var, double)>());
        _partDraws = EachStep(_ => new List<PartDraw>());
        _fixedDrawKw = new double[Window.Count];
        if (!EndsRun) LaterPricePerKwh = MedianPrice(withNextDay.Slice(Window.Count, withNextDay.Count));
    }

    public LinearModel Model { get; } = new();

    public Site Site { get; }

    public TimeGrid Window => _request.Window;

    public double Hours => Window.StepHours;

    public bool EndsRun => Window.End >= Site.Time.End;

    public double HoursLeftInRun => Window.End.HoursUntil(Site.Time.End);

    /// <summary>What a kWh is likely to cost after the window. Energy left in a store, or still owed to a car, is valued by it.</summary>
    public double LaterPricePerKwh { get; }

    public IEnumerable<Cohort> Cohorts => _request.Cohorts;

    public IEnumerable<CarState> ParkedCars => _request.States.Values.OfType<CarState>();

    public T? StateOf<T>(Asset asset)
        where T : AssetState => _request.States.GetValueOrDefault(asset.Id) as T;

    /// <summary>The share of its rating that faults leave an asset in each step.</summary>
    public double[] Availability(Asset asset) => Site.Availability(asset.Id).Means(Window);

    public T[] EachStep<T>(Func<int, T> make) => [.. Enumerable.Range(0, Window.Count).Select(make)];

    /// <summary>Enters a variable in a step's power balance, with a factor that is positive for consumption.</summary>
    public void Draw(int step, Var? variable, double factor)
    {
        if (variable is { } present) _draws[step].Add((present, factor));
    }

    public void DrawFixed(int step, double kw) => _fixedDrawKw[step] += kw;

    public void NotePart(int step, PartDraw draw) => _partDraws[step].Add(draw);

    public StepParts PartsOf(int step) => new(_partDraws[step], Window.At(step), Window.At(step + 1));

    /// <summary>The least and the most that the assets entered so far can draw in a step.</summary>
    public (double LowKw, double HighKw) DrawRange(int step) => (
        _fixedDrawKw[step] + _draws[step].Sum(draw => draw.Factor * (draw.Factor > 0 ? Model[draw.Var].Lower : Model[draw.Var].Upper)),
        _fixedDrawKw[step] + _draws[step].Sum(draw => draw.Factor * (draw.Factor > 0 ? Model[draw.Var].Upper : Model[draw.Var].Lower)));

    /// <summary>Closes a step's balance: draws sum to zero, once the caller has added what supplies them.</summary>
    public Constraint PowerBalance(int step)
    {
        var balance = Model.Equal(new("power_balance", "site", step), -_fixedDrawKw[step]);
        balance.Terms.AddRange(_draws[step]);
        return balance;
    }

    /// <summary>
    /// A power that is part of an asset's set-point, drawn with <paramref name="sign"/> for a share of the step. Among equal
    /// plans it stays at what the last plan gave it, or else at zero.
    /// </summary>
    public Var Power(Label label, double maxKw, int sign, double costPerKwh, int setPointSign, double share = 1, double fallbackKw = 0)
    {
        var (step, hours) = (label.Step ?? 0, Hours * share);
        var power = Model.Add(label, 0, maxKw, costPerKwh * hours, Math.Min(fallbackKw, maxKw));
        Draw(step, power, sign * share);
        if (_request.Previous is not { } previous)
        {
            Model.BreakTies(power, EffortCost * hours);
            return power;
        }

        // |power − last| is linear where last lies on a bound, and otherwise power − last + 2 × max(0, last − power).
        var lastKw = setPointSign * (previous.SetPointAt(label.Owner, Window.At(step))?.PowerKw ?? 0);
        var wasAtMax = lastKw >= maxKw - Tolerance.Kw;
        Model.BreakTies(power, (wasAtMax ? -ChangeCost : ChangeCost) * hours);
        if (lastKw > Tolerance.Kw && !wasAtMax)
        {
            var drop = Model.Add(label with { Name = label.Name + "_drop" }, 0, lastKw);
            Model.BreakTies(drop, 2 * ChangeCost * hours);
            Model.AtLeast(label with { Name = "keep_last_plan" }, lastKw).Plus(power).Plus(drop);
        }

        return power;
    }

    private double MedianPrice(TimeGrid steps)
    {
        // An island has no price, so half of its dearest kWh stands in: enough to fill a store from surplus, not from fuel.
        if (Site.Grid is not { } grid) return Site.Assets.Max(asset => asset.HighestRate(steps, Site.EmissionPrices)) / 2 + 0.001;
        return Math.Max(0, grid.BuyPrice.Means(steps).Order().ElementAt(steps.Count / 2) + grid.Footprint.CostPerKwh(Site.EmissionPrices));
    }
}
