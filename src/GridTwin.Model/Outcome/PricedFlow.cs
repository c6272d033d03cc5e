namespace GridTwin.Model;

/// <summary>An energy of an asset that is bought or sold at a price that changes with time.</summary>
/// <param name="Energy">The energy in the asset's trace.</param>
/// <param name="Price">Per kWh.</param>
/// <param name="Money">Where the trace holds the energy times the price of its instant.</param>
internal sealed record PricedFlow(Quantity Energy, Profile Price, Quantity Money);
