using GridTwin.Control;

namespace GridTwin.Ocpp;

/// <summary>A real OCPP backend as a controller. It serves one run at a time, since each uses the same ids.</summary>
internal sealed class Backend(BackendSettings settings, Secrets secrets)
{
    private readonly HashSet<(string Kind, string Topic)> _warned = [];

    public BackendSettings Settings => settings;

    public Secrets Secrets => secrets;

    /// <summary>Null keeps no messages.</summary>
    public MessageLog? Log { get; init; }

    /// <summary>Null if no meters are served.</summary>
    public SiteMeters? Meters { get; init; }

    /// <summary>Is told of each problem when it first occurs in any run.</summary>
    public Action<string> Warned { get; init; } = _ => { };

    /// <summary>Why a run could not even start. Later runs then fail at once.</summary>
    public string? StartFailure { get; set; }

    public ControllerFactory Factory => (_, truth, _) => new OcppController(new RunContext(this, truth));

    /// <summary>Refuses a site that has no charge points, or two with the same id.</summary>
    public static void RequireChargePoints(Site site, SourceLocation location)
    {
        var chargers = Charger.AllOf(site);
        if (chargers.Count == 0)
        {
            throw new InputException(
                location,
                "An OCPP backend needs chargers, and the twin has none.",
                "Add an asset of 'type: car_park'."
            );
        }

        if (chargers.GroupBy(charger => charger.Id).FirstOrDefault(same => same.Count() > 1)?.ToList() is { } twins)
        {
            throw new InputException(
                twins[1].Station?.Place ?? location,
                $"{twins[0].Park.Id} and {twins[1].Park.Id} both have a charge point {Spelling.Quote(twins[0].Id)}.",
                "A backend tells them apart by their ids, so give each station its own."
            );
        }
    }

    public void Warn((string Kind, string Topic) problem, string text)
    {
        if (_warned.Add(problem))
            Warned(text);
    }
}
