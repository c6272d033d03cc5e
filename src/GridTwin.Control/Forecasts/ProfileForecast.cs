namespace GridTwin.Control;

/// <summary>Forecasts the profiles over a window and the day after it, from which the planner values what is left at the end.</summary>
internal sealed class ProfileForecast
{
    private const double ErrorFadeHours = 2;
    private readonly PriorKnowledge _knowledge;
    private readonly MeteredProfiles _meters;
    private readonly TimeGrid _steps;

    public ProfileForecast(PriorKnowledge knowledge, Observation observation, TimeGrid window) =>
        (_knowledge, _meters, _steps) = (knowledge, observation.Meters, knowledge.Site.Time.WithDayAfter(window));

    public Profile Of(ProfileKey key, Profile expected)
    {
        Func<int, double> basis = _knowledge.PastOnly.TryGetValue(key, out var reality)
            ? step => FromPast(key, step) ?? (reality.HasActual ? Mean(expected, step) : _meters.Present(key))
            : step => Mean(expected, step);

        // The last step's error is likely to last a while. It shrinks with a value that cannot be negative, so no sun is forecast at night.
        var lastBasis = basis(-1);
        var error =
            _steps.Start > _knowledge.Site.Time.Start
                ? _meters.Mean(key, _steps.At(-1), _steps.Start) - lastBasis ?? 0
                : 0;
        if (error == 0 && reality is null)
            return expected;
        return expected.WithSteps(
            _steps,
            Enumerable
                .Range(0, _steps.Count)
                .Select(step =>
                {
                    var value = basis(step);
                    var shrink = expected.Floor == 0 && value < lastBasis ? value / lastBasis : 1;
                    return value + (error * shrink * Math.Exp(-(step + 1) * _steps.StepHours / ErrorFadeHours));
                })
        );
    }

    private double Mean(Profile profile, int step) => profile.Mean(_steps.At(step), _steps.At(step + 1));

    /// <summary>The mean at this time of day on the last few days of the same kind, or failing those on the last day measured.</summary>
    private double? FromPast(ProfileKey key, int step)
    {
        var date = _steps.DateOf(step);
        double? On(LocalDate day)
        {
            var from = _steps.At(step).PlusLocalDays(Period.DaysBetween(date, day), _steps.Zone);
            return _meters.Mean(key, from, from + _steps.Step);
        }

        var today = LocalDate.Min(date, _steps.DateOf(0));
        return LocalDays.Like(date, today).Average(On) ?? On(today) ?? On(today.PlusDays(-1));
    }
}
