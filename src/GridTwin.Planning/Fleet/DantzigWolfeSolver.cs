using System.Diagnostics;

namespace GridTwin.Planning;

/// <summary>
/// Dantzig–Wolfe decomposition. The site names prices, each group of cars proposes its cheapest plan at them, and the site mixes the
/// proposals. No plan can cost less than that mix, less all that the groups could still save at its prices, so the bound is valid.
/// </summary>
internal sealed class DantzigWolfeSolver(
    FleetDecomposition split,
    int variables,
    SolverOptions options,
    Func<VariableValues, IEnumerable<(Var, double)>> round
)
{
    /// <summary>With fewer, one solve of the whole relaxation is as quick.</summary>
    public const int FewestCars = 500;

    // Prices swing from one round to the next. Proposals at a price that follows them slowly are of more use.
    private const double Smoothing = 0.6;
    private const double TightestGap = 1e-7;

    // The last step, a solve of the site around the cars, is needed for any plan at all.
    private static readonly Duration LeastTimeToFinish = Duration.FromSeconds(1);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly LinearModel _site = split.Site();
    private readonly List<Proposal> _proposals = [];
    private readonly (double[] Costs, double[] Values) _scratch = (new double[variables], new double[variables]);
    private Solution? _best;
    private double _bound = double.NegativeInfinity;

    private Duration TimeLeft => options.TimeLimit - Duration.FromTimeSpan(_clock.Elapsed);

    private bool IsWithinGap => _best is not null && SolverOptions.GapBetween(_best.Objective, _bound) <= options.Gap;

    public (Solution? Best, double Bound, bool IsWithinGap) Run()
    {
        _proposals.AddRange(Propose(new double[split.Joins.Length]));
        using var master = OrToolsModel.Growing(WithProposals());
        if (Generate(master, raisesBound: true) is not { } relaxed)
            return (null, _bound, false);

        Try(master, Round(relaxed), relaxed);
        for (
            var known = (Objective: double.NaN, Bound: double.NaN);
            !IsWithinGap && TimeLeft > LeastTimeToFinish && known != (_best?.Objective ?? 0, _bound);

        )
        {
            // Branch and bound over the proposals finds good switches, and over the cuts a higher bound.
            known = (_best?.Objective ?? 0, _bound);
            if (new MilpSearch(WithProposals(), new(options.Gap / 2, TimeLeft / 3), Round).Run().Best is { } mixed)
                Try(master, Switches(mixed.Values), mixed.Values);
            if (IsWithinGap)
                break;
            var (outer, bound, _) = new MilpSearch(WithCuts(), new(options.Gap / 2, TimeLeft / 2), Round).Run();
            _bound = Math.Max(_bound, bound);
            if (outer is not null && !IsWithinGap)
                Try(master, Switches(outer.Values), null);
        }

        return (_best, _bound, IsWithinGap);
    }

    private static double PricedCost(Proposal proposal) =>
        proposal.Cost - proposal.Prices.Zip(proposal.Activity, (price, activity) => price * activity).Sum();

    private Proposal[] Propose(double[] prices) => split.Propose(prices, _scratch.Costs, _scratch.Values);

    private IEnumerable<(Var, double)> Round(VariableValues site) =>
        round(split.Join(site)).Select(choice => (split.InSite(choice.Item1), choice.Item2));

    private IEnumerable<(Var, double)> Switches(VariableValues site) =>
        _site.Integers().Select(variable => (variable, Math.Round(site[variable])));

    private IEnumerable<(int Row, double Factor)> TermsOf(Proposal proposal) =>
        split
            .Joins.Zip(proposal.Activity)
            .Where(term => Math.Abs(term.Second) > 1e-9)
            .Append((_site.Constraints.Count + proposal.Group, 1));

    /// <summary>The site, with each group's proposals to mix.</summary>
    private LinearModel WithProposals()
    {
        var model = split.Site();
        for (var group = 0; group < split.GroupCount; group++)
            model.Equal(new("whole_group", "", group), 1);
        foreach (var proposal in _proposals)
        {
            var weight = model.Add(new("proposal", ""), 0, double.PositiveInfinity, proposal.Cost);
            foreach (var (row, factor) in TermsOf(proposal))
                model.Constraints[row].Plus(weight, factor);
        }

        return model;
    }

    /// <summary>A relaxation: the cars may do anything that, at each of the prices so far, is not cheaper than their cheapest.</summary>
    private LinearModel WithCuts()
    {
        var model = split.Site();
        var cost = model.Add(new("fleet_cost", ""), double.NegativeInfinity, double.PositiveInfinity, 1);
        var activities = Array.ConvertAll(split.Ranges(), range =>
            model.Add(new("fleet_activity", ""), range.Low, range.High)
        );
        foreach (var (row, activity) in split.Joins.Zip(activities))
            model.Constraints[row].Plus(activity);
        foreach (var answers in _proposals.Chunk(split.GroupCount))
        {
            model
                .AtLeast(new("fleet_cut", ""), answers.Sum(PricedCost))
                .Plus(cost)
                .Terms.AddRange(
                    activities
                        .Zip(answers[0].Prices, (activity, price) => (activity, -price))
                        .Where(term => term.Item2 != 0)
                );
        }

        return model;
    }

    /// <summary>Asks for proposals until they can save next to nothing. Returns the last mix, or null if there was none in time.</summary>
    private VariableValues? Generate(OrToolsModel master, bool raisesBound)
    {
        var (last, slow, bound) = ((VariableValues?)null, (double[]?)null, double.NegativeInfinity);
        while (
            master.SolveRelaxed(
                Duration.Max(TimeLeft, last is null && _best is null ? LeastTimeToFinish : Duration.Zero).ToTimeSpan()
            )
                is { } mix
        )
        {
            var duals = master.RowPrices();
            var prices = Array.ConvertAll(split.Joins, row => duals[row]);
            var answers = Propose(prices);
            (last, bound) = (
                mix.Values,
                Math.Max(
                    bound,
                    mix.Objective
                        + answers.Sum(answer =>
                            Math.Min(0, PricedCost(answer) - duals[_site.Constraints.Count + answer.Group])
                        )
                )
            );
            if (raisesBound)
                _bound = bound;

            slow = slow is null ? prices : [.. slow.Zip(prices, (old, price) => double.Lerp(price, old, Smoothing))];
            foreach (var proposal in answers.Concat(Propose(slow)))
            {
                _proposals.Add(proposal);
                master.AddColumn(proposal.Cost, TermsOf(proposal));
            }

            if (
                SolverOptions.GapBetween(mix.Objective, bound) <= Math.Max(TightestGap, options.Gap / 100)
                || (!raisesBound && bound >= _best?.Objective)
            )
            {
                break;
            }
        }

        return last;
    }

    /// <summary>Fits the cars to these switches, splits the mix back to each car exactly, and plans the site around them.</summary>
    private void Try(OrToolsModel master, IEnumerable<(Var Variable, double Value)> switches, VariableValues? otherwise)
    {
        var chosen = switches.ToList();
        foreach (var (variable, value) in chosen)
            master.Fix(variable, value);
        if (((chosen.Count > 0 ? Generate(master, raisesBound: false) : null) ?? otherwise) is not { } mix)
            return;

        var (values, cost, activity) = split.Mix(
            _proposals
                .Take(mix.Count - _site.Columns.Count)
                .Select((proposal, index) => (proposal, mix[new(_site.Columns.Count + index)]))
        );
        var site = split.Site(activity);
        foreach (var (variable, value) in chosen)
            site.Bound(variable, value, value);
        if (
            new MilpSearch(site, new(options.Gap / 10, Duration.Max(TimeLeft / 2, LeastTimeToFinish)), _ => chosen)
                .Run()
                .Best
                is { } around
            && !(_best?.Objective <= around.Objective + cost)
        )
        {
            _best = new(split.Join(around.Values, values), around.Objective + cost, _bound, IsProven: false);
        }
    }
}
