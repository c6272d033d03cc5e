namespace GridTwin.Studies;

/// <summary>Why a car or a vehicle left short. Where several causes hold, the first of these is named.</summary>
internal enum ShortfallCause
{
    TurnedAway,

    /// <summary>A vehicle's trip takes more than its SoC window holds.</summary>
    TripTooLong,

    /// <summary>The stay is too short for at least half of the missing energy, even at full power.</summary>
    StayTooShort,

    /// <summary>A breaker or fuse was open while it waited.</summary>
    Tripped,

    /// <summary>The driver asked for less than the car takes.</summary>
    Understated,

    /// <summary>At least half of the missing energy would have fitted before the stated departure.</summary>
    LeftEarly,

    /// <summary>At least half of it would have fitted into the time for which a fault lasted.</summary>
    Fault,

    /// <summary>A shared supply was nearly full for so long that the rest of the stay was too short.</summary>
    ScarceSupply,

    /// <summary>None of the above, which leaves the set-points.</summary>
    NotGiven,
}
