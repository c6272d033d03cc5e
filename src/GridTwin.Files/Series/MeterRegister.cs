namespace GridTwin.Files;

/// <summary>
/// Recognises the running total of a meter's register, which must not be read as a value for each interval.
/// </summary>
internal static class MeterRegister
{
    private const int MinRises = 5;
    private const int MinValuesIfRamp = 21;
    private const int MinLevelInRises = 100;

    // A meter is replaced now and then, and a logger writes 0 when it gets no answer.
    private const int RisesPerAllowedFall = 50;

    private enum Likeness
    {
        None,

        /// <summary>It hardly ever falls, but it could be a ramp.</summary>
        Possible,

        /// <summary>It only rises, and by little compared with its level.</summary>
        Plain,
    }

    /// <summary>Reads the series as a running total if it plainly is one, and adds a warning if it may be.</summary>
    public static SeriesFile Check(SeriesFile file)
    {
        var isOtherQuantity = file.Unit is null ? file.HoldsPrices : file.Dimension != PhysicalDimension.Power;
        var likeness = isOtherQuantity ? Likeness.None : Judge(file.Readings.Rows);
        var isPower = file.Unit is { IsPerInterval: false };
        if (likeness == Likeness.None || (likeness == Likeness.Possible && isPower))
            return file;

        var place = file.Table.At(file.Table.Header);
        var fix = file.Format.AskToChoose("cumulative", "true", "false");
        var isEnergy = file.Unit is { IsPerInterval: true };
        if (likeness == Likeness.Plain && isEnergy)
        {
            const string Inferred = "The values only rise, so they are read as the running total of a meter.";
            var register = file with { IsCumulative = true, TimesMarkEnd = false };
            return register.WithNotes(new Problem(place, Inferred, fix, IsWarning: true));
        }

        if (!isEnergy)
            fix += $" A running total also needs a unit of energy: add {file.Format.HowToState("unit", "kWh")}.";
        const string Cause = "The values hardly ever decrease, so they may be cumulative meter readings.";
        var doubt = new Problem(place, Cause, fix, IsWarning: true);
        return file.WithNotes(doubt) with { RegisterDoubt = doubt };
    }

    private static Likeness Judge(List<SeriesRow> rows)
    {
        var values = rows.Where(row => !row.IsMissing).Select(row => row.Value);
        var count = 1;
        var falls = 0;
        var riseCount = 0;
        var smallRises = 0;
        foreach (var (value, next) in values.Zip(values.Skip(1)))
        {
            count++;
            falls += next < value ? 1 : 0;
            if (falls * RisesPerAllowedFall > rows.Count)
                return Likeness.None;
            if (next <= value)
                continue;
            riseCount++;
            smallRises += (next - value) * MinLevelInRises <= value ? 1 : 0;
        }

        if (riseCount < MinRises || falls * RisesPerAllowedFall > riseCount)
            return Likeness.None;
        if (falls == 0 && smallRises * 2 > riseCount)
            return Likeness.Plain;
        return count >= MinValuesIfRamp ? Likeness.Possible : Likeness.None;
    }
}
