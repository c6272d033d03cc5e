using GridTwin.Control;
using GridTwin.Planning;

namespace GridTwin.Studies;

/// <summary>The ways in which designs are planned or played. Runs go through campaigns, and so resume.</summary>
internal sealed class DesignPlayers(SizedTwins twins, StudyContext context, Journal journal)
{
    private readonly List<(Design Design, SolveResult Solve)> _solves = [];

    /// <summary>How the solve of each plan of a whole run ended.</summary>
    public IReadOnlyList<(Design Design, SolveResult Solve)> Solves => _solves;

    /// <summary>One plan of the whole run for each design.</summary>
    public async Task<IReadOnlyList<ControllerResult>> PlanAsync(IReadOnlyList<Design> designs)
    {
        var solver = context.Solver with { PrefersSimplex = true };
        Plan PlanOf(Design design) =>
            Planner.Solve(
                context.RequestFor(twins.OnPaper(design).Twin) with
                {
                    Options = solver,
                    PoolsTripShortfalls = true,
                }
            );
        var planning = Task.Run(() => ParallelSolves.Map(designs, PlanOf, context.Parallel));
        var plans = await planning.WaitAsync(context.Cancellation).ConfigureAwait(false);
        _solves.AddRange(designs.Zip(plans, (design, plan) => (design, plan.Solve)));
        return Array.ConvertAll(plans, ControllerResult.OfPlan);
    }

    /// <summary>For a run that is too large for one plan: a plan each week, with perfect foresight.</summary>
    public Task<IReadOnlyList<ControllerResult>> PlanWeeklyAsync(IReadOnlyList<Design> designs)
    {
        var weekly = NamedController.Of(new ControllerOptions($"{Controllers.Oracle}:span=7d", context.Solver));
        List<SweepVariant> variants = [.. designs.Select(twins.OnPaper)];
        return RunAsync(new Campaign(variants, [weekly], Oracle: null, context.Seed, Runs: 1, Ideal: true));
    }

    /// <summary>The same Monte Carlo runs for each design. The oracle is played too, if there is one.</summary>
    public DesignPlayer Under(NamedController controller, NamedController? oracle) =>
        designs =>
        {
            List<SweepVariant> variants = [.. designs.Select(twins.InReality)];
            return RunAsync(new Campaign(variants, [controller], oracle, context.Seed, context.Runs, Ideal: false));
        };

    /// <summary>A run that fails says nothing of its design, so it ends the search.</summary>
    private async Task<IReadOnlyList<ControllerResult>> RunAsync(Campaign campaign)
    {
        var runs = await campaign.RunAsync(journal, context.Workers, context.Cancellation).ConfigureAwait(false);
        var results = new CampaignResults(campaign, runs, requirements: []);
        if (results.Failures is [var failed, ..])
            throw new OutsideFailureException($"{failed.Controller} failed with seed {failed.Seed}: {failed.Error}");
        return results.Rows;
    }
}
