namespace GridTwin.Model;

/// <summary>What can be measured on one asset or car at one instant.</summary>
internal abstract record AssetState
{
    /// <summary>The state some time later, if nothing is changed. It spares the clock from waking an asset only to read it.</summary>
    public virtual AssetState After(double hours) => this;

    /// <summary>The state as a sensor reports it that is off by a factor.</summary>
    public virtual AssetState Misread(double factor) => this;

    public virtual Gauges GaugesOf(Asset nameplate) => default;

    /// <summary>What the asset would draw from the site under a set-point, as far as can be told from outside.</summary>
    public virtual double DrawKwUnder(SetPoint? setPoint) => 0;

    /// <summary>The reverse: <paramref name="present"/>, changed so that the asset draws this much.</summary>
    public virtual SetPoint SetPointFor(double drawKw, SetPoint present) => present with { PowerKw = drawKw };
}
