namespace GridTwin.Studies;

/// <summary>
/// One run of a campaign. Once it is played, it has either metrics or an error. The names of its properties are the
/// keys of the <see cref="Journal"/>'s lines, so changing them changes that file's format.
/// </summary>
internal sealed record CampaignRun(
    int Variant,
    string Controller,
    int Seed,
    IReadOnlyDictionary<string, double>? Metrics = null,
    string? Error = null
);
