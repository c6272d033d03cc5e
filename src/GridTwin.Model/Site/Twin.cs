namespace GridTwin.Model;

/// <summary>
/// What a twin file says: the site as expected, and how the world departs from that. Its seed is used where no other
/// is given.
/// </summary>
internal sealed record Twin(Site Expected, Reality? Reality, int Seed)
{
    /// <summary>Null for a twin that has nothing to size.</summary>
    public Sizing? Sizing { get; init; }

    /// <summary>Whether another seed can give another run. An ideal run leaves out the reality.</summary>
    public bool IsRandom(bool ideal = false) => (Reality is not null && !ideal) || Expected.DrawsSessions;
}
