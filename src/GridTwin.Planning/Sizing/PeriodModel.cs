namespace GridTwin.Planning;

/// <summary>The planner's model of one <see cref="SampledPeriod"/>, within the model that chooses sizes.</summary>
internal sealed class PeriodModel
{
    private readonly LinearModel _model;

    /// <summary>Adds the period to the model, with its costs weighted.</summary>
    /// <param name="model">The model of all periods.</param>
    /// <param name="site">The site over the whole run, with every size at its largest.</param>
    /// <param name="sample">The period.</param>
    public PeriodModel(LinearModel model, Site site, SampledPeriod sample)
    {
        _model = model;
        Sample = sample;
        var isWholeRun = sample.Steps == site.Time;
        var request = new PlanRequest(isWholeRun ? site : Cut(site, sample.Steps), sample.Steps, SolverOptions.Default);
        Context = PlanContext.ForSinglePlan(request with { SizesSupply = true, PoolsTripShortfalls = true });
        var formulations = Formulations.AddAssets(Context, isChosen: _ => true);
        formulations.AddRange(Formulations.AddSupply(Context));
        Rounding = Formulations.RoundingOf(formulations);

        var firstColumn = model.Columns.Count;
        var firstRow = model.Constraints.Count;
        Append(Context.Model);
        Variables = model.Variables(firstColumn).ToLookup(variable => model[variable].Label.Owner);
        Rows = model.Constraints.Skip(firstRow).ToLookup(row => row.Label.Owner);
        if (!isWholeRun)
            FreeInitialCharges();
    }

    public SampledPeriod Sample { get; }

    public PlanContext Context { get; }

    /// <summary>It holds only for the first period of a model, whose variables keep their indices.</summary>
    public RoundingHeuristic Rounding { get; }

    /// <summary>By the id of their owner.</summary>
    public ILookup<string, Var> Variables { get; }

    /// <summary>By the id of their owner.</summary>
    public ILookup<string, Constraint> Rows { get; }

    /// <summary>The site for one day, which leaves batteries as it found them and pays its share of the bill.</summary>
    private static Site Cut(Site site, TimeGrid day)
    {
        var withoutEnds = site.MapAssets<Battery>(battery =>
            battery with
            {
                SocFinal = battery.SocInitial,
                SocFinalMax = null,
            }
        );
        static Grid Prorated(Grid grid) =>
            grid with
            {
                Tariff = grid.Tariff with { Prorates = true, Opening = MeterReading.Empty },
            };
        return withoutEnds.MapAssets<Grid>(Prorated) with { Time = day };
    }

    private void Append(LinearModel own)
    {
        var offset = _model.Columns.Count;
        Var Renumber(Var variable) => new(variable.Index + offset);

        foreach (var column in own.Columns)
            _model.AddColumn(column with { Cost = column.Cost * Sample.Weight });
        foreach (var row in own.Constraints)
        {
            var terms = row.Terms.Select(term => term with { Variable = Renumber(term.Variable) });
            _model.Between(row.Label, row.Lower, row.Upper).PlusTerms(terms);
        }

        foreach (var lazy in own.LazyConstraints)
            _model.AddLazyConstraint(lazy.Renumbered(Renumber));
        _model.ConstantCost += own.ConstantCost * Sample.Weight;
    }

    /// <summary>A day within a run may start at any charge, as long as it ends with the same.</summary>
    private void FreeInitialCharges()
    {
        foreach (var battery in Context.Site.Assets.OfType<Battery>())
        {
            var capacityKwh = battery.CapacityKwh;
            var extra = _model.AddVariable(new Label("battery_start_shift", battery.Id), -capacityKwh, capacityKwh);
            Rows[battery.Id].First(row => row.Label.Name == "battery_energy").Minus(extra);
            Rows[battery.Id].First(row => row.Label.Name == "battery_final").Minus(extra);
        }
    }
}
