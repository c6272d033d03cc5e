using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>The run of another controller in the same world, to compare a run with.</summary>
internal sealed record Baseline(string Controller, RunRecord Record);
