namespace GridTwin.Simulation;

/// <summary>The kinds of asset that a <see cref="ForcedBalance"/> calls on, one after another.</summary>
internal enum BalancingRole
{
    Renewable,
    Store,
    Generator,
    Hydrogen,
    Car,
    Load,
}

/// <summary>How far an asset's draw can be forced, right now, to balance an island or relieve a feeder.</summary>
internal sealed record Flexibility(BalancingRole Role, double LowestKw, double HighestKw);
