namespace GridTwin.Model;

/// <summary>A name under which telemetry gives a quantity.</summary>
/// <param name="Name">The name of the column or field.</param>
/// <param name="Quantity">The quantity that it gives.</param>
/// <param name="Factor">Converts its values to the quantity's unit.</param>
/// <param name="IsAtStepEnd">A value holds one step after its timestamp, as the levels in a run's results do.</param>
internal sealed record TelemetryField(string Name, string Quantity, double Factor = 1, bool IsAtStepEnd = false)
{
    public bool IsWeather => Quantity is Weather.IrradianceKey or Weather.TemperatureKey or Weather.WindKey;
}
