namespace GridTwin.Planning;

/// <summary>The set-points of one asset or car, from some step of a plan on.</summary>
/// <param name="FirstStep">The step of the first set-point.</param>
/// <param name="SetPoints">One for each step. Null lets the asset run free or stay idle.</param>
internal sealed record SetPointSeries(int FirstStep, SetPoint?[] SetPoints)
{
    public SetPoint? At(int step) =>
        step >= FirstStep && step < FirstStep + SetPoints.Length ? SetPoints[step - FirstStep] : null;
}
