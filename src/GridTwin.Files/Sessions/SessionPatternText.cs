namespace GridTwin.Files;

/// <summary>Writes a fitted description of sessions as the YAML that <see cref="SessionPatternReader"/> reads.</summary>
internal static class SessionPatternText
{
    public static string Write(SessionPattern pattern)
    {
        static string Of(Distribution? distribution, Func<double, string> spell) =>
            $"{{quantiles: [{string.Join(", ", (distribution as Distribution.Quantiles)?.Values.Select(spell) ?? [])}]}}";
        static string Clock(double hours) =>
            FormattableString.Invariant($"\"{(int)(hours * 60) / 60:00}:{(int)(hours * 60) % 60:00}\"");

        return $"per_day: {Of(pattern.PerWeekday, Text.Number)}\nper_weekend_day: {Of(pattern.PerWeekendDay, Text.Number)}\ngroups:\n"
            + string.Concat(
                pattern.Groups.Select(group =>
                    $"""
                          - weight: {Text.Number(group.Weight)}
                            weekend_weight: {Text.Number(group.WeekendWeight)}
                            arrival: {Of(group.ArrivalHour, Clock)}
                            stay: {Of(group.StayHours, hours => $"{Text.Number(Math.Round(hours * 60))}min")}
                            energy_kwh: {Of(group.EnergyKwh, kwh => Text.Number(Math.Round(kwh, 2)))}

                        """.ReplaceLineEndings("\n")
                )
            );
    }
}
