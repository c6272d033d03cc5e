namespace GridTwin.Control;

/// <summary>
/// Forecasts profiles as a baseline plus the last step's error, which fades exponentially. The baseline is the twin's
/// expected profile, or a similar-day mean where only the past is known. The forecast covers a window and the day after
/// it, from which the planner values the energy that is left at the window's end.
/// </summary>
internal sealed class ProfileForecast(PriorKnowledge knowledge, Observation observation, TimeGrid window)
{
    private const double ErrorFadeHours = 2;
    private const int PreviousStep = -1;

    private readonly MeteredProfiles _meters = observation.Meters;
    private readonly TimeGrid _steps = knowledge.Site.Time.WithDayAfter(window);

    public Profile Of(ProfileKey key, Profile expected)
    {
        var previousBaseline = Baseline(key, expected, PreviousStep);
        var error = PreviousError(key, previousBaseline);
        if (error == 0 && !knowledge.PastOnly.ContainsKey(key))
            return expected;

        double Corrected(int step)
        {
            var baseline = Baseline(key, expected, step);

            // The error shrinks along with a value that cannot be negative, so that no sun is forecast at night.
            var scale = expected.Floor == 0 && baseline < previousBaseline ? baseline / previousBaseline : 1;
            var fade = Math.Exp(-(step + 1) * _steps.StepHours / ErrorFadeHours);
            return baseline + (error * scale * fade);
        }

        return expected.WithSteps(_steps, Enumerable.Range(0, _steps.Count).Select(Corrected));
    }

    private double Baseline(ProfileKey key, Profile expected, int step)
    {
        if (!knowledge.PastOnly.TryGetValue(key, out var reality))
            return StepMean(expected, step);
        if (SimilarDayMean(key, step) is { } mean)
            return mean;
        return reality.HasActual ? StepMean(expected, step) : _meters.Present(key);
    }

    /// <summary>How far the step before the window was measured above its baseline.</summary>
    private double PreviousError(ProfileKey key, double previousBaseline)
    {
        if (_steps.Start <= knowledge.Site.Time.Start)
            return 0;

        var measured = _meters.Mean(key, _steps.At(PreviousStep), _steps.Start);
        return (measured - previousBaseline) ?? 0;
    }

    private double StepMean(Profile profile, int step) => profile.Mean(_steps.At(step), _steps.At(step + 1));

    /// <summary>
    /// The mean at this time of day on the last few days of the same kind, or failing those, on the last day measured.
    /// </summary>
    private double? SimilarDayMean(ProfileKey key, int step)
    {
        var date = _steps.DateOf(step);
        double? MeasuredOn(LocalDate day)
        {
            var from = _steps.At(step).PlusLocalDays(Period.DaysBetween(date, day), _steps.Zone);
            return _meters.Mean(key, from, from + _steps.Step);
        }

        var today = LocalDate.Min(date, _steps.DateOf(0));
        return LocalDays.SimilarDays(date, today).Average(MeasuredOn)
            ?? MeasuredOn(today)
            ?? MeasuredOn(today.PlusDays(-1));
    }
}
