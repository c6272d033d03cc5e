namespace GridTwin.Api;

/// <summary>A period in which an asset broke a limit, as listed in <c>summary.json</c>.</summary>
public sealed class RunViolation
{
    private readonly Violation _violation;

    internal RunViolation(Violation violation) => _violation = violation;

    public string Asset => _violation.Asset;

    public string Kind => _violation.Kind;

    public DateTimeOffset Start => _violation.Start.ToDateTimeOffset();

    public DateTimeOffset End => _violation.End.ToDateTimeOffset();

    /// <summary>The largest excess over the limit, in <see cref="Unit"/>.</summary>
    public double Worst => _violation.Worst;

    public string Unit => _violation.Unit;

    public string Cause => _violation.Cause;
}
