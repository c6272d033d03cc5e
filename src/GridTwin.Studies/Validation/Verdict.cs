using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>The verdict on a schedule.</summary>
/// <param name="Passes">Whether few enough runs have a violation.</param>
/// <param name="Record">The first run, without the violations that are tolerated.</param>
/// <param name="Tolerated">The first run's violations that are tolerated.</param>
/// <param name="Outcomes">Null after a single run.</param>
internal sealed record Verdict(
    bool Passes,
    RunRecord Record,
    IReadOnlyList<Violation> Tolerated,
    OutcomeDistribution? Outcomes
);

/// <summary>What a schedule does over several Monte Carlo runs.</summary>
internal sealed record OutcomeDistribution(
    int Runs,
    int FailedRuns,
    Sample TotalCost,
    IReadOnlyList<ViolationProbability> ViolationProbabilities
);

/// <summary>In how many runs one asset has one kind of violation, and the largest that was seen.</summary>
internal sealed record ViolationProbability(int Runs, Violation Largest, int LargestSeed);
