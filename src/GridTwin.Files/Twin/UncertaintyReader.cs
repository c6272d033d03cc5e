namespace GridTwin.Files;

/// <summary>Collects the errors, ranges and histories that <c>reality:</c> gives the profiles.</summary>
internal sealed class UncertaintyReader(IReadOnlyCollection<ProfileKey> known, ReadContext context)
{
    private const int FewestPastDays = 4;

    private readonly List<UncertainProfile> _profiles = [];
    private readonly List<(ProfileKey Key, string Other, double Value, Field Field)> _correlations = [];
    private Field? _firstHistory;

    public ForecastError? Read(Section section, ProfileKey key)
    {
        var (dimension, history) = (PhysicalDimension.OfKey(key.Name), section.Optional("history"));
        var profile = new UncertainProfile(
            key,
            section.Optional("error")?.AsSection(spread => ReadError(spread, key)),
            section.Optional("range")?.AsSection(range => ReadRange(range, dimension)),
            history is null ? null : ProfileReader.ReadHistory(history, context, dimension)
        );
        _firstHistory ??= history;
        if (profile is not { Error: null, Range: null, History: null })
            _profiles.Add(profile);
        return profile.Error;
    }

    public Uncertainty Finish() => new(_profiles, Mixing(), PastDays());

    private ForecastError ReadError(Section section, ProfileKey key)
    {
        foreach (var (other, field) in section.Optional("with")?.AsNamed() ?? [])
            _correlations.Add((key, other, field.AsNumber(Bounds.Between(-1, 1)), field));
        return new(
            section.Number("relative", Bounds.Fraction, 0),
            section.Number("absolute", Bounds.NotNegative, 0),
            section.Number("bias", Bounds.Between(-1, 10), 0),
            section.Number("offset", Bounds.Any, 0),
            section.Optional("correlation")?.AsDuration() ?? Duration.FromHours(2),
            section.Number("skewness", Bounds.Between(-5, 5), 0)
        );
    }

    private (Profile, Profile) ReadRange(Section section, PhysicalDimension dimension)
    {
        var (min, max) = (
            ProfileReader.Read(section.Required("min"), context, dimension),
            ProfileReader.Read(section.Required("max"), context, dimension)
        );
        if (Profile.Combine(min, max, (low, high) => Math.Max(0, low - high)).LargestMagnitude(context.Time) > 0)
            section.Self.Error("has a min above its max at some time.", "Check the two profiles.");
        return (min, max);
    }

    private List<double[]> Mixing()
    {
        var (names, pairs) = (known.Select(key => key.ToString()).ToList(), new Dictionary<(int, int), double>());
        foreach (var (key, other, value, field) in _correlations)
        {
            var (i, j) = (
                _profiles.FindIndex(profile => profile.Key == key),
                _profiles.FindIndex(profile => profile.Key.ToString() == other && profile.Error is not null)
            );
            if (!names.Contains(other) || i == j)
                field.Error("is not another profile of the twin.", Spelling.Suggest(other, names));
            else if (j < 0)
                field.Warn("has no error of its own, so nothing goes with it.", $"Give {other} an 'error' too.");
            else if (!pairs.TryAdd((Math.Max(i, j), Math.Min(i, j)), value))
                field.Error("is stated for both profiles.", "Remove one of the two.");
        }

        if (Uncertainty.MixingFor(_profiles.Count, (i, j) => pairs.GetValueOrDefault((i, j))) is { } mixing)
            return mixing;
        _correlations[^1]
            .Field.Error(
                "contradicts the other correlations: no errors can have them all.",
                "A pair that is not stated counts as 0. State every pair within a group that moves together, or weaken the values."
            );
        return [];
    }

    /// <summary>Stretches as long as the run, which overlap neither it nor each other.</summary>
    private List<int> PastDays()
    {
        var histories = _profiles.Select(profile => profile.History).OfType<Profile>().ToList();
        if (histories.Count == 0 || !context.HasTime)
            return [];

        var run = context.Time;
        var stride = Math.Max(1, (int)Math.Ceiling((run.End - run.Start - Duration.FromHours(1)).TotalDays));
        int Strides(Instant time) => (int)Math.Floor((time - run.Start).TotalDays / stride);
        var (first, last) = (
            Strides(histories.Max(history => history.Start)),
            Strides(histories.Min(history => history.LastChange))
        );
        List<int> days =
        [
            .. Enumerable
                .Range(first, Math.Max(0, last - first + 1))
                .Select(strides => strides * stride)
                .Where(offset =>
                    offset != 0
                    && _profiles.TrueForAll(profile => profile.OnPastDay(run, offset)?.Any(double.IsNaN) != true)
                ),
        ];
        if (days.Count < FewestPastDays)
        {
            _firstHistory?.Error(
                $"has {Text.Count(days.Count, "period")} as long as the run in which every history is complete, and {FewestPastDays} are needed.",
                "Use longer files that cover the same dates."
            );
        }

        return days;
    }
}
