namespace GridTwin.Planning;

/// <summary>
/// The cars of a model, each with its own rows, as small problems that only prices join. Branch and bound on many cars at
/// once multiplies their trees, while one by one they take moments.
/// </summary>
internal sealed class CarBlockPricing
{
    private readonly LinearModel _model;
    private readonly Dictionary<
        string,
        (List<Var> Variables, List<Constraint> Rows, List<LazyConstraint> Rules)
    > _blocks = [];
    private readonly List<int> _joiningRows = [];

    public CarBlockPricing(LinearModel model, IEnumerable<string> owners)
    {
        _model = model;
        foreach (var owner in owners)
            _blocks[owner] = ([], [], []);
        foreach (var variable in model.Variables().Where(variable => _blocks.ContainsKey(OwnerOf(variable))))
            _blocks[OwnerOf(variable)].Variables.Add(variable);
        foreach (var rule in model.Rules.Where(rule => _blocks.ContainsKey(rule.Label.Owner)))
            _blocks[rule.Label.Owner].Rules.Add(rule);
        foreach (var (index, row) in model.Constraints.Index())
        {
            if (
                _blocks.TryGetValue(row.Label.Owner, out var block)
                && row.Terms.TrueForAll(term => OwnerOf(term.Var) == row.Label.Owner)
            )
            {
                block.Rows.Add(row);
            }
            else
            {
                _joiningRows.Add(index);
            }
        }
    }

    /// <summary>
    /// Solves each block exactly at these prices of the model's rows. No solution can be cheaper for it at those prices, so
    /// that is added to the model as a row, which lifts the relaxation. Returns the powers that the blocks leave unused.
    /// </summary>
    public List<Var> Respond(double[] rowPrices, double gap, Func<TimeSpan> timeLeft)
    {
        var costs = _model.Columns.Select(column => column.Cost + column.TieBreak).ToArray();
        foreach (var row in _joiningRows)
        {
            foreach (var (variable, factor) in _model.Constraints[row].Terms)
                costs[variable.Index] -= rowPrices[row] * factor;
        }

        var unused = new List<Var>();
        var blocks = _blocks.ToList();
        var answers = ParallelSolves.Map(
            blocks,
            block => timeLeft() > TimeSpan.Zero ? Solve(block.Value, costs, gap, timeLeft()) : null,
            new()
        );
        foreach (var ((owner, block), answer) in blocks.Zip(answers))
        {
            if (answer is null)
                continue;
            var cut = _model.AtLeast(new("price_cut", owner), answer.Bound - 1e-6);
            foreach (var variable in block.Variables)
                cut.Plus(variable, costs[variable.Index]);
            unused.AddRange(
                block.Variables.Where(
                    (variable, index) =>
                        _model[variable].Role == VariableRole.Decision && !answer.Values.Flows(new(index))
                )
            );
        }

        return unused;
    }

    private string OwnerOf(Var variable) => _model[variable].Label.Owner;

    private Solution? Solve(
        (List<Var> Variables, List<Constraint> Rows, List<LazyConstraint> Rules) block,
        double[] costs,
        double gap,
        TimeSpan timeLimit
    )
    {
        var own = new LinearModel();
        var renamed = block.Variables.ToDictionary(
            variable => variable,
            variable =>
                own.Add(_model[variable].Label, _model[variable].Lower, _model[variable].Upper, costs[variable.Index])
        );
        foreach (var row in block.Rows)
        {
            own.Between(row.Label, row.Lower, row.Upper)
                .Terms.AddRange(row.Terms.Select(term => (renamed[term.Var], term.Factor)));
        }

        return ScipSolver.Solve(
            own,
            [.. block.Rules.Select(rule => rule.Renamed(variable => renamed[variable]))],
            timeLimit,
            gap,
            null,
            isTiny: true
        );
    }
}
