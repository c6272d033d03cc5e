namespace GridTwin.Control;

/// <summary>What a controller may know before the run: the expected site, less what shows itself only as it happens.</summary>
internal sealed class PriorKnowledge
{
    public PriorKnowledge(Site expected, IReadOnlyDictionary<ProfileKey, ProfileReality> profiles)
    {
        PastOnly = profiles.Where(profile => profile.Value.OnlyPastKnown).ToDictionary();
        Network = new(expected.Assets);
        var start = expected.Time.Start;
        History = expected
            .Assets.OfType<CarPark>()
            .ToDictionary(
                park => park.Id,
                park =>
                    park.KnownAhead
                        ? new SessionHistory(start, [])
                        : new(
                            Instant.Min(start, park.HistoryStart),
                            [.. park.Sessions.Where(session => session.Arrival < start)]
                        )
            );
        Site = expected
            .MapAssets<CarPark>(park =>
                park with
                {
                    Sessions = park.KnownAhead
                        ? [.. park.ArrivingIn(expected.Time).Select(session => session.AsStated())]
                        : [],
                }
            )
            .MapProfiles(
                (key, profile) =>
                    PastOnly.GetValueOrDefault(key) is { HasActual: false }
                        ? Profile.Constant(0, profile.Floor)
                        : profile
            );
    }

    /// <summary>Its car parks hold only the sessions that are known ahead.</summary>
    public Site Site { get; }

    public Network Network { get; }

    /// <summary>Profiles that must be forecast from their measured past.</summary>
    public IReadOnlyDictionary<ProfileKey, ProfileReality> PastOnly { get; }

    /// <summary>By car park: the cars that came unannounced before the run.</summary>
    public IReadOnlyDictionary<string, SessionHistory> History { get; }
}

internal sealed record SessionHistory(Instant CompleteFrom, IReadOnlyList<Session> Sessions);
