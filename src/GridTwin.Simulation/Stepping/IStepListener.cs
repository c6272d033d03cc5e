namespace GridTwin.Simulation;

/// <summary>
/// A controller that is told what each step has cost. Its decisions must settle the step, and last only to its end.
/// </summary>
internal interface IStepListener
{
    /// <summary>It comes before the decision at the same instant, or after the last step once all is settled.</summary>
    void StepEnded(StepAccount account);

    /// <summary>Shows the site at the end of the run, where no decision is due.</summary>
    void RunEnding(Observation observation);
}
