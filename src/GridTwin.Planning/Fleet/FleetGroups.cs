namespace GridTwin.Planning;

/// <summary>Divides the cars of a decomposition into groups, each of which has its own proposals.</summary>
internal static class FleetGroups
{
    private const int MaxGroups = 24;

    // Its multiples are spread evenly between two whole numbers, however many of them are taken.
    private const double GoldenFraction = 0.6180339887498949;
    private const double GroupShift = 7.0 / MaxGroups;

    /// <summary>Cars that are parked at the same times respond to prices alike, so they share a group.</summary>
    public static CarSubproblem[][] ByStay(List<CarSubproblem> cars, LinearModel model)
    {
        int? LastPeriod(CarSubproblem car) => model[car.Periods[^1].Charge].Label.Period;

        var groupSize = (cars.Count + MaxGroups - 1) / MaxGroups;
        return [.. cars.OrderBy(LastPeriod).ThenBy(car => car.Periods.Length).Chunk(groupSize)];
    }

    /// <summary>The same groups, each in an order in which any run of cars is a stratified sample of it.</summary>
    public static CarSubproblem[][] ForSampling(List<CarSubproblem> cars, LinearModel model) =>
        [.. ByStay(cars, model).Select(Stratified)];

    /// <summary>Each group starts at another point of its order, so that their samples do not all err alike.</summary>
    public static CarSubproblem[] Stratified(CarSubproblem[] cars, int group)
    {
        var byKind = cars.OrderBy(car => car.Limits.ParkId, StringComparer.Ordinal)
            .ThenBy(car => car.CanDischarge)
            .ThenBy(car => car.TargetKwh - car.StartKwh)
            .ToArray();

        // The car at each place is as far along that order as the place's multiple of the golden fraction.
        var places = Enumerable
            .Range(0, cars.Length)
            .OrderBy(place => ((place * GoldenFraction) + (group * GroupShift)) % 1);
        return [.. places.Zip(byKind).OrderBy(placed => placed.First).Select(placed => placed.Second)];
    }
}
