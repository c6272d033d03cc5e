namespace GridTwin.Planning;

/// <summary>Says for which cars the relaxation is weak.</summary>
internal static class SwitchingCars
{
    /// <summary>Whether the switching of a car park's cars matters.</summary>
    public static bool AreAt(CarPark park) =>
        park.Pricing.Prices.BillsEveryKwh || park.Rules.MaxActiveSteps is not null;
}
