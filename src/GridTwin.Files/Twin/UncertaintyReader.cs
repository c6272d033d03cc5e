namespace GridTwin.Files;

/// <summary>Collects the forecast errors, ranges and histories that <c>reality:</c> gives the profiles.</summary>
internal sealed class UncertaintyReader(IReadOnlyCollection<ProfileKey> twinProfiles, ReadContext context)
{
    // Half of the periods are for planning and half for reality, and each half needs at least two.
    private const int MinHistoryPeriods = 4;

    private static readonly Duration DefaultCorrelationTime = Duration.FromHours(2);

    private readonly List<UncertainProfile> _profiles = [];
    private readonly List<StatedCorrelation> _correlations = [];
    private Field? _firstHistory;

    /// <summary>Notes what is uncertain about one profile, and returns its forecast error if it has one.</summary>
    public ForecastError? Read(Section section, ProfileKey key)
    {
        var dimension = PhysicalDimension.OfKey(key.Name);
        var historyField = section.Optional("history");
        var error = section.Optional("error")?.AsSection(keys => ReadError(keys, key));
        var range = section.Optional("range")?.AsSection(keys => ReadRange(keys, dimension));
        var history = historyField is null ? null : ProfileReader.ReadHistory(historyField, context, dimension);

        _firstHistory ??= historyField;
        if (error is not null || range is not null || history is not null)
            _profiles.Add(new UncertainProfile(key, error, range, history));
        return error;
    }

    /// <summary>Checks what depends on several profiles. Call it once they have all been read.</summary>
    public Uncertainty Finish() => new(_profiles, FactorCorrelations(), FindHistoryPeriods());

    private ForecastError ReadError(Section section, ProfileKey key)
    {
        foreach (var (otherName, field) in section.Optional("with")?.AsNamed() ?? [])
        {
            var coefficient = field.AsNumber(Bounds.Between(-1, 1));
            _correlations.Add(new StatedCorrelation(key, otherName, coefficient, field));
        }

        var relative = section.Number("relative", Bounds.Fraction, fallback: 0);
        var absolute = section.Number("absolute", Bounds.NotNegative, fallback: 0);
        var bias = section.Number("bias", Bounds.Between(-1, 10), fallback: 0);
        var offset = section.Number("offset", Bounds.Any, fallback: 0);
        var correlationTime = section.Optional("correlation")?.AsDuration() ?? DefaultCorrelationTime;
        var skewness = section.Number("skewness", Bounds.Between(-5, 5), fallback: 0);
        return new ForecastError(relative, absolute, bias, offset, correlationTime, skewness);
    }

    private (Profile Min, Profile Max) ReadRange(Section section, PhysicalDimension dimension)
    {
        var min = ProfileReader.Read(section.Required("min"), context, dimension);
        var max = ProfileReader.Read(section.Required("max"), context, dimension);
        var minAboveMax = Profile.Combine(min, max, (low, high) => Math.Max(0, low - high));
        if (minAboveMax.LargestMagnitude(context.Time) > 0)
            section.Self.Error("has a min above its max at some time.", "Check the two profiles.");
        return (min, max);
    }

    /// <summary>The Cholesky factor of the errors' correlation matrix. It is empty if there is none.</summary>
    private List<double[]> FactorCorrelations()
    {
        var matrix = BuildCorrelationMatrix();
        var factor = Uncertainty.CholeskyFactorOf(_profiles.Count, (row, column) =>
            matrix.GetValueOrDefault((row, column))
        );
        if (factor is not null)
            return factor;

        var lastStated = _correlations[^1].Field;
        lastStated.Error(
            "contradicts the other correlations: they cannot all hold at once.",
            "A pair that is not stated counts as 0. "
                + "State a correlation for every pair of related profiles, or use values nearer to 0."
        );
        return [];
    }

    /// <summary>The stated entries below the diagonal, by the profiles' indices.</summary>
    private Dictionary<(int Row, int Column), double> BuildCorrelationMatrix()
    {
        var names = twinProfiles.Select(key => key.ToString()).ToList();
        var matrix = new Dictionary<(int Row, int Column), double>();
        foreach (var (key, otherName, coefficient, field) in _correlations)
        {
            var index = _profiles.FindIndex(profile => profile.Key == key);
            var otherIndex = _profiles.FindIndex(other => other.Key.ToString() == otherName && other.Error is not null);
            var cell = (Row: Math.Max(index, otherIndex), Column: Math.Min(index, otherIndex));
            if (!names.Contains(otherName) || index == otherIndex)
            {
                field.Error("is not another profile of the twin.", Spelling.Suggest(otherName, names));
            }
            else if (otherIndex < 0)
            {
                field.Warn(
                    "has no forecast error of its own, so this correlation has no effect.",
                    $"Give {otherName} an 'error' too."
                );
            }
            else if (!matrix.TryAdd(cell, coefficient))
            {
                field.Error("repeats a correlation that the other profile already states.", "Remove one of the two.");
            }
        }

        return matrix;
    }

    /// <summary>
    /// Finds the periods in which every history is complete, and returns their offsets from the run in days. Each is
    /// as long as the run, and overlaps neither the run nor another period.
    /// </summary>
    private List<int> FindHistoryPeriods()
    {
        var histories = _profiles.Select(profile => profile.History).OfType<Profile>().ToList();
        if (histories.Count == 0 || !context.HasTime)
            return [];

        var from = histories.Max(history => history.Start);
        var to = histories.Min(history => history.LastChange);
        var offsetsInDays = PeriodOffsetsInDays(from, to).Where(AreHistoriesComplete).ToList();
        if (offsetsInDays.Count < MinHistoryPeriods)
        {
            _firstHistory?.Error(
                $"has {Text.Count(offsetsInDays.Count, "usable period")}, and {MinHistoryPeriods} are needed. "
                    + "A usable period is as long as the run, and has no gap in any history.",
                "Use longer files that cover the same dates."
            );
        }

        return offsetsInDays;
    }

    private IEnumerable<int> PeriodOffsetsInDays(Instant from, Instant to)
    {
        // An hour is taken off, so that a day of 25 hours still counts as one day.
        var run = context.Time;
        var runDays = (run.End - run.Start - Duration.FromHours(1)).TotalDays;
        var periodDays = Math.Max(1, (int)Math.Ceiling(runDays));
        int PeriodAt(Instant time) => (int)Math.Floor((time - run.Start).TotalDays / periodDays);

        for (var period = PeriodAt(from); period <= PeriodAt(to); period++)
        {
            var isRunItself = period == 0;
            if (!isRunItself)
                yield return period * periodDays;
        }
    }

    private bool AreHistoriesComplete(int offsetInDays) =>
        _profiles
            .SelectMany(profile => profile.OnPastDay(context.Time, offsetInDays) ?? [])
            .All(value => !double.IsNaN(value));

    /// <summary>One entry of an error's <c>with</c>: how it correlates with the error of another profile.</summary>
    private sealed record StatedCorrelation(ProfileKey Key, string OtherName, double Coefficient, Field Field);
}
