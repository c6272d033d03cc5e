namespace GridTwin.Files;

/// <summary>Lays the rows of a file without times one after another, at a fixed interval.</summary>
internal static class UntimedReadings
{
    private const int MaxYears = 200;
    private const int MaxDays = MaxYears * 366;

    public static SeriesFile Read(SeriesFile file, SeriesKeys keys, Field profile, ReadContext context)
    {
        var rows = file.Table.Rows;
        var columns = Array.ConvertAll(file.Columns, column => new NumberColumn(file.Table, column, file.Format));
        var interval = Interval(file, keys, profile, context);
        var start = (keys.Start ?? context.Time.Start) + keys.Source.Shift;
        var isSingleColumn = rows[0].FilledCells == 1;
        var readings = new List<SeriesRow>(rows.Count);
        foreach (var (index, row) in rows.Index())
        {
            var followsBlankLine = index > 0 && row.Line != rows[index - 1].Line + 1;
            if (isSingleColumn && followsBlankLine)
            {
                throw new InputException(
                    file.Table.File.At(row.Line - 1),
                    "The line is blank. In a file without times, a missing value would shift all later values.",
                    "Fill it in or remove it."
                );
            }

            var sum = 0.0;
            foreach (var numbers in columns)
            {
                sum += numbers.Read(row, context.Problems)
                    ?? throw new InputException(file.Table.At(row), "The row has no value.", "Fill it in.");
            }

            // A cell that is no number has been reported, and must not also count as a gap.
            var value = double.IsNaN(sum) ? 0 : sum;
            var time = start + (interval * index);
            readings.Add(new SeriesRow(time.ToUnixTimeTicks(), value, index));
        }

        return file with
        {
            Every = interval,
            IsCumulative = keys.IsCumulative ?? false,
            Readings = SeriesReadings.InOrder(readings),
        };
    }

    private static Duration Interval(SeriesFile file, SeriesKeys keys, Field profile, ReadContext context)
    {
        if (keys.Source.Where.Find(filter => filter.Values.Count > 1) is { } several)
        {
            throw new InputException(
                several.Place,
                "The rows of several values are added up by their times, and the file has none.",
                "Give one value, or add up several profiles with 'sum'."
            );
        }

        // Another column may hold times in an unknown spelling, so taking the rows in order would be a guess.
        if (keys.Every is null && file.Table.Rows[0].FilledCells > file.Columns.Length)
        {
            throw new InputException(
                file.Table.At(0),
                $"No column holds dates and times, which {profile.Name} needs.",
                "Write times like 2026-06-15 08:30. If the rows are evenly spaced, oldest first and complete, "
                    + "add their interval, as in 'every: 1h', to take them in order from the run's start."
            );
        }

        var interval = keys.Every ?? context.Time.Step;
        if (interval.TotalDays * file.Table.Rows.Count > MaxDays)
        {
            throw new InputException(
                profile.Place,
                $"{profile.Name} would last more than {MaxYears} years.",
                "Check 'every'."
            );
        }

        return interval;
    }
}
