using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>
/// The energy that stands beside each cost: what the cars got or, without any cars, what the loads got.
/// </summary>
/// <param name="MetricName">The metric that measures it.</param>
/// <param name="Takers">Who gets it, to follow the word "to".</param>
internal sealed record Delivery(string MetricName, string Takers)
{
    public const int PerKwhPlaces = 3;

    public bool IsToCars => MetricName == Metric.DeliveredKwh;

    /// <summary>It names the takers, since the cost per kWh of a single run is over cars and loads together.</summary>
    public string PerKwh => $"per kWh to {Takers}";

    /// <summary>Null for a site that supplies nobody.</summary>
    public static Delivery? Of(IEnumerable<ControllerResult> results)
    {
        bool HasAny(string metric) =>
            results.Any(result => Math.Abs(result.Sample(metric)?.Mean ?? 0) >= Figure.SmallestShown);

        if (HasAny(Metric.DeliveredKwh) || HasAny(Metric.Shortfall) || HasAny(Metric.Owed))
            return new Delivery(Metric.DeliveredKwh, "cars");
        return HasAny(Metric.LoadServed) || HasAny(Metric.Unserved) ? new Delivery(Metric.LoadServed, "loads") : null;
    }

    public double Kwh(ControllerResult result) => result.Sample(MetricName)?.Mean ?? 0;

    /// <summary>What the whole site pays, over what it delivers. Null where it delivers nothing.</summary>
    public double? CostPerKwh(ControllerResult result) =>
        Kwh(result) is >= Figure.SmallestShown and var kwh ? result.Sample(Metric.TotalCost)?.Mean / kwh : null;

    /// <summary>
    /// Such as "388 against 391 kWh to cars, at a site cost of 0.412 against 0.520 EUR per kWh to cars".
    /// </summary>
    public string Against(ControllerResult one, ControllerResult other, MetricUnits units, double scale = 1)
    {
        // Where only other contenders have cars, these two are compared by their loads.
        if (Of([one, other]) is { } ofBoth && ofBoth != this)
            return ofBoth.Against(one, other, units, scale);

        var (ownKwh, otherKwh) = (Wording.Amount(scale * Kwh(one)), Wording.Amount(scale * Kwh(other)));
        var energy = $"{(ownKwh == otherKwh ? "the same" : $"{ownKwh} against")} {otherKwh} kWh to {Takers}";
        if (PerKwhText(one) is not { } ownPrice || PerKwhText(other) is not { } otherPrice)
            return energy;

        var prices = ownPrice == otherPrice ? ownPrice : $"{ownPrice} against {otherPrice}";
        return $"{energy}, {AtCost(prices, units)}";
    }

    /// <summary>Such as "388 kWh to cars, at a site cost of 0.412 EUR per kWh to cars".</summary>
    public string Alone(ControllerResult result, MetricUnits units, double scale = 1)
    {
        if (Of([result]) is { } own && own != this)
            return own.Alone(result, units, scale);

        var energy = $"{Wording.Amount(scale * Kwh(result))} kWh to {Takers}";
        return PerKwhText(result) is { } price ? $"{energy}, {AtCost(price, units)}" : energy;
    }

    private string AtCost(string amount, MetricUnits units) =>
        $"at a site cost of {units.WithCurrency(amount)} {PerKwh}";

    private string? PerKwhText(ControllerResult result) =>
        CostPerKwh(result) is { } price ? Figure.Format(price, PerKwhPlaces) : null;
}
