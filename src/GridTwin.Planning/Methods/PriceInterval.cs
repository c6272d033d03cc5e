namespace GridTwin.Planning;

/// <summary>A price that is known only to lie within some distance of a middle value.</summary>
internal sealed record PriceInterval(Profile Middle, Profile HalfWidth)
{
    private const double HalfWidthInStandardDeviations = 2;

    /// <param name="site">The site that has the price.</param>
    /// <param name="key">Which price.</param>
    /// <param name="width">
    /// The half-width as a share of the price. Null takes the range that the twin states, or else two standard
    /// deviations of the price's error.
    /// </param>
    public static PriceInterval Of(Site site, ProfileKey key, double? width)
    {
        var price = site.Profiles()[key];
        if (width is { } share)
            return new PriceInterval(price, price.Select(value => share * Math.Abs(value)));
        if (site.Uncertainty.Of(key) is not { } uncertain)
            return Between(price, price);
        if (uncertain.Range is { } range)
            return Between(range.Min, range.Max);

        var low = uncertain.ShiftedBy(price, -HalfWidthInStandardDeviations);
        var high = uncertain.ShiftedBy(price, HalfWidthInStandardDeviations);
        return Between(low, high);
    }

    /// <summary>Whether the twin gives a price an interval.</summary>
    public static bool IsStated(Site site, ProfileKey key) =>
        site.Uncertainty.Of(key) is { Range: not null } or { Error: not null };

    private static PriceInterval Between(Profile oneEnd, Profile otherEnd) =>
        new(
            Middle: Profile.Combine(oneEnd, otherEnd, (one, other) => (one + other) / 2),
            HalfWidth: Profile.Combine(oneEnd, otherEnd, (one, other) => Math.Abs(other - one) / 2)
        );
}
