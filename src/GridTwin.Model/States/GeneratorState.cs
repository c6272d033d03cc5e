namespace GridTwin.Model;

/// <summary>A generator up to this instant: whether it ran, since when, and at what output.</summary>
internal sealed record GeneratorState(bool IsOn, Instant Since, double OutputKw) : AssetState
{
    /// <summary>The maximum output now, which is 0 while it warms up or has failed.</summary>
    public double MaxKw { get; init; } = double.PositiveInfinity;

    /// <summary>What it does from this instant on, unless it gets another set-point before time moves.</summary>
    public GeneratorState? Next { get; init; }

    private GeneratorState FromNowOn => Next ?? this;

    public override AssetState After(double hours) => hours > 0 ? FromNowOn : this;

    public override Gauges GaugesOf(Asset nameplate) =>
        new(
            MinKw: ((Generator)nameplate).MinKw,
            MaxKw: Math.Min(nameplate.RatingKw, FromNowOn.MaxKw),
            IsOn: FromNowOn.IsOn
        );

    public override double DrawKwUnder(SetPoint? setPoint) =>
        -Math.Min(setPoint?.PowerKw ?? FromNowOn.OutputKw, FromNowOn.MaxKw);
}
