namespace GridTwin.Planning;

/// <summary>
/// Finds prices near the optimal ones in a single solve: that of the site with a few cars, each counting for many.
/// Column generation by itself takes hundreds of rounds to find them where cars must level a peak.
/// </summary>
internal static class SampleRelaxation
{
    private const int CarsPerGroup = 4;

    /// <summary>The solution has no values, and one price for all groups. Null if it is not solved in time.</summary>
    public static MasterSolution? Solve(FleetDecomposition fleet, Duration timeLimit)
    {
        var model = fleet.Site.BuildModel();
        var siteVariables = model.Columns.Count;
        foreach (var (group, cars) in fleet.Groups.Index())
        {
            var sample = FleetGroups.Stratified(cars, group).Take(CarsPerGroup).ToList();
            foreach (var car in sample)
                AddCar(model, car, (double)cars.Length / sample.Count, fleet);
        }

        using var lp = OrToolsModel.Relaxed(model);
        if (lp.SolveRelaxed(timeLimit.ToTimeSpan()) is not { } solution)
            return null;

        var rowPrices = lp.RowPrices();
        var values = solution.Values;
        double ActivityIn(int row) =>
            model
                .Constraints[row]
                .Terms.Where(term => term.Variable.Index >= siteVariables)
                .Sum(term => term.Factor * values[term.Variable]);

        var ownCost = model.Variables(siteVariables).Sum(variable => model[variable].Cost * values[variable]);
        var costAtPrices = ownCost - fleet.Site.LinkingRows.Sum(row => rowPrices[row] * ActivityIn(row));
        return new MasterSolution(
            new VariableValues([]),
            solution.Objective,
            LinkPrices: Array.ConvertAll(fleet.Site.LinkingRows, row => rowPrices[row]),
            GroupPrices: [costAtPrices]
        );
    }

    private static void AddCar(LinearModel model, CarSubproblem car, double weight, FleetDecomposition fleet)
    {
        var whole = fleet.Terms.Model;
        var copies = new Dictionary<Var, Var>();
        var others = whole
            .Variables(car.OtherVariables.Start.Value)
            .TakeWhile(each => each.Index < car.OtherVariables.End.Value);
        foreach (var variable in car.Powers().Concat(others))
        {
            var column = whole[variable];
            copies[variable] = model.AddVariable(
                column.Label,
                column.Lower,
                column.Upper,
                weight * column.CostWithTieBreak
            );
        }

        foreach (var row in whole.Constraints.Take(car.Rows))
        {
            var terms = row.Terms.Select(term => term with { Variable = copies[term.Variable] });
            model.Between(row.Label, row.Lower, row.Upper).PlusTerms(terms);
        }

        foreach (var (power, link, factor) in fleet.Terms.Of(car))
            model.Constraints[fleet.Site.LinkingRows[link]].Plus(copies[power], weight * factor);
    }
}
