using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Matches the names in a schedule to the ids of a site's assets and cars.</summary>
internal sealed partial class ScheduleIds(Site site, IEnumerable<CarPark> parks, ProblemList problems)
{
    private const int MaxIdsListed = 12;

    private readonly HashSet<string> _ids =
    [
        .. site.Assets.Where(asset => asset is not CarPark).Select(asset => asset.Id),
        .. parks.SelectMany(park => park.ArrivingIn(site.Time).Select(park.CarId)),
    ];

    // A logged car may also be named by its line in the log.
    private readonly Dictionary<string, string?> _idByName = IdsByLineName(parks, site.Time);

    public bool Contains(string id) => _ids.Contains(id);

    /// <summary>Null for an unknown name, which is reported where it first appears.</summary>
    public string? Resolve(string name, SourceLocation location)
    {
        if (_idByName.TryGetValue(name, out var known))
            return known;

        var withoutUnit = UnitSuffix().Replace(name, "");
        var id = Match(name, withoutUnit) ?? _idByName.GetValueOrDefault(withoutUnit);
        if (id is null)
            ReportUnknown(name, withoutUnit, location);
        _idByName[name] = id;
        return id;
    }

    private static Dictionary<string, string?> IdsByLineName(IEnumerable<CarPark> parks, TimeGrid run)
    {
        var ids = new Dictionary<string, string?>();
        foreach (var park in parks)
        {
            foreach (var session in park.ArrivingIn(run).Where(session => session.LineId is not null))
                ids.TryAdd(park.StableCarId(session), park.CarId(session));
        }

        return ids;
    }

    private string? Match(string name, string withoutUnit)
    {
        if (_ids.Contains(name))
            return name;

        // A leading apostrophe keeps a spreadsheet from taking a name for a formula.
        if (name.StartsWith('\'') && _ids.Contains(name[1..]))
            return name[1..];
        if (_ids.Contains(withoutUnit))
            return withoutUnit;

        var ignoringCase = _ids.Where(id => id.Equals(withoutUnit, StringComparison.OrdinalIgnoreCase)).ToList();
        return ignoringCase is [var only] ? only : null;
    }

    private void ReportUnknown(string name, string withoutUnit, SourceLocation location)
    {
        if (site.Assets.OfType<CarPark>().Any(park => park.Id == withoutUnit))
        {
            problems.Error(
                location,
                $"{Spelling.Quote(name)} is a car park. Set-points go to its cars, not to the car park itself.",
                $"Name each car, as in '{withoutUnit}/car1'."
            );
            return;
        }

        var ending = _ids.Count > MaxIdsListed ? ", …" : ".";
        var fix = Spelling.Nearest(withoutUnit, _ids) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", _ids.Take(MaxIdsListed))}{ending}";
        problems.Error(location, $"{Spelling.Quote(name)} is neither an asset of the twin nor one of its cars.", fix);
    }

    [GeneratedRegex(
        @"[\s_]*[\[(][km]?wh?[\])]$|[\s_][km]?wh?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnitSuffix();
}
