namespace GridTwin.Studies;

/// <summary>What tells one campaign's journal from another's.</summary>
/// <param name="Version">The version of GridTwin that is running.</param>
/// <param name="IdUnder">The hash that a given version makes of the campaign's twin, data and options.</param>
internal sealed record CampaignIdentity(string Version, Func<string, string> IdUnder)
{
    /// <summary>The version that wrote the journals which name none.</summary>
    public const string FirstVersion = "0.1.0";

    public string Id => IdUnder(Version);

    /// <summary>The same under every version, so that a command finds its folder again after an upgrade.</summary>
    public string LastingId => IdUnder(FirstVersion);
}
