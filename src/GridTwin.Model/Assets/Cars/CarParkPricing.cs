namespace GridTwin.Model;

/// <summary>What charging and discharging at a car park earn and cost.</summary>
/// <param name="Prices">The fee that drivers pay, and the payment that they get for V2G.</param>
/// <param name="DemandFee">Sets each car's fee from its stay, in place of the common fee.</param>
/// <param name="Wear">The cost of wear on the cars' batteries.</param>
/// <param name="ShortfallPenaltyPerKwh">Null is the site's default, which is far above every price.</param>
internal sealed record CarParkPricing(
    CarPrices Prices,
    DemandFee? DemandFee,
    Wear? Wear,
    double? ShortfallPenaltyPerKwh
);
