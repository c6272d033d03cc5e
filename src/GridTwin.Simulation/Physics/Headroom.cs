namespace GridTwin.Simulation;

/// <summary>What a store can give as reserve, measured at its terminals.</summary>
/// <param name="LowestKw">The lowest draw that it can go to.</param>
/// <param name="SpareKwh">The energy that it holds above its floor.</param>
/// <param name="SpareKwhPerHour">How fast that energy is changing.</param>
internal readonly record struct Headroom(double LowestKw, double SpareKwh, double SpareKwhPerHour);
