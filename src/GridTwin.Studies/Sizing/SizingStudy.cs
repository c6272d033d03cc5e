using GridTwin.Planning;

namespace GridTwin.Studies;

/// <summary>What a sizing study found.</summary>
/// <param name="Sizing">What could be chosen.</param>
/// <param name="Paper">The optimum with perfect foresight.</param>
/// <param name="Tested">What became of it under a controller. Null if it was not tested.</param>
/// <param name="Sample">The periods on which the sizes were chosen.</param>
/// <param name="SampledYearCost">What those periods made of a year's cost with the first design.</param>
/// <param name="Plans">How the solve of each plan of the whole run ended.</param>
internal sealed record SizingResult(
    Sizing Sizing,
    SizingStage Paper,
    SizingStage? Tested,
    IReadOnlyList<SampledPeriod> Sample,
    double SampledYearCost,
    IReadOnlyList<(Design Design, SolveResult Solve)> Plans
)
{
    public IReadOnlyList<SolveResult> Solves => [.. Plans.Select(plan => plan.Solve)];

    public bool IsSampled => Sample.Count > 1;

    /// <summary>The stage that has the last word.</summary>
    public SizingStage Final => Tested ?? Paper;

    /// <summary>How far the sample's cost of a year is from that of the whole run, as a share of the latter.</summary>
    public double? SampleError =>
        IsSampled && Paper.First.YearCost != 0
            ? (SampledYearCost - Paper.First.YearCost) / Math.Abs(Paper.First.YearCost)
            : null;

    /// <summary>The tested design's saving as a share of that on paper. Null where there is none on paper.</summary>
    public double? SurvivingShare
    {
        get
        {
            var hasSupplyOnly = Paper.SupplyOnly is not null && Tested?.SupplyOnly is not null;
            double? SavingOf(SizingStage? stage) =>
                (hasSupplyOnly ? stage?.SupplyOnly : stage?.Least) is { } reference
                    ? stage?.Chosen?.NetPresentValue(reference)
                    : null;
            return SavingOf(Paper) is > 0 and var onPaper ? SavingOf(Tested) / onPaper : null;
        }
    }
}

/// <summary>
/// Chooses sizes in two stages. On paper, a <see cref="SizingProgram"/> proposes a design, and an ordinary plan of
/// it says what it costs. Then a controller runs that design in the twin's realities, and it is enlarged until the
/// requirements hold there too.
/// </summary>
internal sealed class SizingStudy
{
    // Where the plan's cost is this far from the sizing model's, that model has left out something that matters.
    private const double MaxModelErrorShare = 2e-3;

    // A solve for sizes that is stopped early has nothing to offer, so it gets the time limits of several plans.
    private const int PlansOfTimeForSizes = 10;

    private readonly Sizing _sizing;
    private readonly Service _service;
    private readonly StudyContext _context;
    private readonly DesignPlayers _players;
    private readonly SizedTwins _twins;
    private readonly Site _largest;
    private readonly List<SampledPeriod> _sample;
    private readonly Appraiser _onPaper;

    /// <param name="twins">The twin at any size.</param>
    /// <param name="service">What a design must deliver.</param>
    /// <param name="context">The seed, the solver, the number of runs and who plays them.</param>
    /// <param name="journal">The runs that are finished.</param>
    /// <param name="days">The number of representative days. Null leaves that to the size of the run.</param>
    public SizingStudy(SizedTwins twins, Service service, StudyContext context, Journal journal, int? days)
    {
        _twins = twins;
        _service = service;
        _context = context;
        _sizing = service.WithinPeak();
        _players = new DesignPlayers(twins, context, journal);
        _largest = LargestSite(_sizing);
        days ??= RepresentativeDays.AreNeededFor(_largest) ? RepresentativeDays.DefaultCount : 0;
        _sample = RepresentativeDays.Of(_largest, days.Value);
        _onPaper = new Appraiser(_sizing, RunsPerYear, IsSampled ? _players.PlanWeeklyAsync : _players.PlanAsync);
    }

    private bool IsSampled => _sample.Count > 1;

    private double RunsPerYear => Sizing.RunsPerYear(_largest.Time);

    /// <summary>The same choices, with only the connection and the chargers left to buy.</summary>
    private Sizing SupplyOnly => _sizing.MapChoices(choice => choice.IsSupply ? choice : choice.UpTo(choice.Min));

    /// <summary>The optimum with perfect foresight, as yet untested.</summary>
    public async Task<SizingResult> OptimiseAsync()
    {
        var proposal = await ProposeAsync(_sizing).ConfigureAwait(false);
        await _onPaper.AppraiseAsync([proposal.Design, _sizing.Least]).ConfigureAwait(false);
        var stage = await SettleOnPaperAsync(proposal, _sizing).ConfigureAwait(false);
        stage = stage with { Least = await _onPaper.AppraiseAsync(_sizing.Least).ConfigureAwait(false) };
        if (stage.Chosen is { } chosen)
        {
            if (NeedsSupplyOnly(stage, chosen))
                stage = stage with { SupplyOnly = await OptimiseSupplyAsync().ConfigureAwait(false) };

            // A run that needs representative days is too slow to plan only for a chart.
            if (!IsSampled)
                await AppraiseNeighboursAsync(chosen, _onPaper).ConfigureAwait(false);
        }

        var yearCost = proposal.RunCost * RunsPerYear;
        return new SizingResult(_sizing, stage with { All = _onPaper.All }, null, _sample, yearCost, _players.Solves);
    }

    /// <summary>Plays the optimum and its neighbours, and enlarges it until it gives the service.</summary>
    public async Task<SizingResult> TestAsync(SizingResult result, NamedController controller, NamedController? oracle)
    {
        if (result.Paper.Chosen is not { } optimum)
            return result;

        var appraiser = new Appraiser(_sizing, RunsPerYear, _players.Under(controller, oracle));
        var implied = _service.Implied(_largest, isOnPaper: false);
        var starts = await appraiser.AppraiseAsync([optimum.Design, _sizing.Least]).ConfigureAwait(false);
        var settler = new StageSettler(_sizing, appraiser, _service.Stated, implied);
        var stage = await settler.SettleAsync(starts[0]).ConfigureAwait(false) with { Least = starts[1] };
        if (stage.Chosen is { } chosen)
        {
            await AppraiseNeighboursAsync(chosen, appraiser).ConfigureAwait(false);
            if (result.Paper.SupplyOnly is { } onPaper)
            {
                var first = await appraiser.AppraiseAsync(onPaper.Design).ConfigureAwait(false);
                var search = new DesignSearch(SupplyOnly, appraiser, stage.Requirements);
                stage = stage with { SupplyOnly = await search.EnlargeAsync(first).ConfigureAwait(false) };
            }
        }

        return result with
        {
            Tested = stage with { All = appraiser.All },
        };
    }

    private Site LargestSite(Sizing sizing)
    {
        // The most powerful product need not be the one with the most energy.
        var site = _context.RequestFor(_twins.OnPaper(sizing.Largest).Twin).Site;
        foreach (var choice in sizing.Choices)
        {
            if (choice.Products.Max(product => product.ChargeKw) is not { } maxKw)
                continue;

            var sizesBothWays = choice.ProductPowerKind == SizeKind.BatteryPower;
            ChargingModel AtMost(ChargingModel charging) =>
                charging with
                {
                    ChargeKw = maxKw,
                    DischargeKw = sizesBothWays ? maxKw : charging.DischargeKw,
                };
            site = site.MapAssets<Battery>(battery =>
                battery.Id == choice.AssetId ? battery with { Charging = AtMost(battery.Charging) } : battery
            );
        }

        return site;
    }

    private Task<SizingSolution> ProposeAsync(Sizing sizing)
    {
        var site = ReferenceEquals(sizing, _sizing) ? _largest : LargestSite(sizing);
        var timeLimit = _context.Solver.TimeLimit * PlansOfTimeForSizes;
        var search = new ChargerSearch(site, sizing, _sample, _service.AllowanceAt(site), timeLimit);
        return Task.Run(search.Run).WaitAsync(_context.Cancellation);
    }

    private async Task<SizingStage> SettleOnPaperAsync(SizingSolution proposal, Sizing sizing)
    {
        var first = await _onPaper.AppraiseAsync(proposal.Design).ConfigureAwait(false);

        // A plan has no regret.
        var stated = _service.Stated.Where(requirement => requirement.MetricName != Metric.Regret).ToList();
        var implied = _service.Implied(_largest, isOnPaper: true);
        var settler = new StageSettler(sizing, _onPaper, stated, implied)
        {
            BoundsFail = true,
            UnavoidableKwh = Service.UnavoidableKwh(_largest),
        };
        var stage = await settler.SettleAsync(first).ConfigureAwait(false);
        if (stage.Chosen is not { } chosen || IsSampled)
            return stage;

        var modelError = Math.Abs(
            sizing.LifeCycleCost(first.Design, proposal.RunCost * RunsPerYear) - first.LifeCycleCost
        );
        if (chosen == first && modelError <= MaxModelErrorShare * Math.Abs(first.LifeCycleCost))
            return stage;

        var search = new DesignSearch(sizing, _onPaper, stage.Requirements);
        return stage with { Chosen = await search.ImproveAsync(chosen).ConfigureAwait(false) };
    }

    private bool NeedsSupplyOnly(SizingStage stage, Appraisal chosen)
    {
        var buysMore = _sizing.Choices.Where((choice, index) => !choice.IsSupply && chosen.Design[index] > choice.Min);
        var hasSupplyToBuy = SupplyOnly.Largest != _sizing.Least;
        return stage.Least?.Meets(stage.Requirements) == false && hasSupplyToBuy && buysMore.Any();
    }

    private async Task<Appraisal?> OptimiseSupplyAsync()
    {
        var proposal = await ProposeAsync(SupplyOnly).ConfigureAwait(false);
        return (await SettleOnPaperAsync(proposal, SupplyOnly).ConfigureAwait(false)).Chosen;
    }

    private Task<List<Appraisal>> AppraiseNeighboursAsync(Appraisal chosen, Appraiser appraiser) =>
        appraiser.AppraiseAsync(new DesignSearch(_sizing, appraiser, requirements: []).Neighbours(chosen.Design));
}
