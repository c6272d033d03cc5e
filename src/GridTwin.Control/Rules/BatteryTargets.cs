namespace GridTwin.Control;

/// <summary>What a rule asks of the batteries.</summary>
/// <param name="ThresholdKw">They charge while the import is below this, and discharge while it is above.</param>
/// <param name="RefillCeilingKw">The highest import at which they regain a charge that they must have.</param>
internal sealed record BatteryTargets(double ThresholdKw, double RefillCeilingKw);
