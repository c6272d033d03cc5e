namespace GridTwin.Model;

/// <summary>One row of a schedule: the power holds until the asset's next row.</summary>
internal readonly record struct ScheduleRow(Instant Time, string Asset, double PowerKw);
