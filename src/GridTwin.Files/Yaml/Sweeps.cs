namespace GridTwin.Files;

/// <summary>Reads <c>--sweep path=a,b,c</c>.</summary>
internal static class Sweeps
{
    private const int MaxCombinations = 10_000;

    /// <summary>
    /// Every combination of the swept values, each as a list of overrides. With no sweep there is one empty list.
    /// </summary>
    public static List<List<string>> Combinations(IEnumerable<string> sweeps)
    {
        List<List<string>> combinations =
        [
            [],
        ];
        foreach (var sweep in sweeps)
            combinations = Extend(combinations, sweep);
        return combinations;
    }

    private static List<List<string>> Extend(List<List<string>> combinations, string sweep)
    {
        var place = new SourceLocation($"--sweep {sweep}", 0);
        if (sweep.Split('=', 2) is not [{ Length: > 0 } path, var valuesText])
            throw Malformed(place);

        var values = SplitValues(valuesText);
        if (values.Contains(""))
            throw Malformed(place);
        if (combinations.Count * values.Count > MaxCombinations)
        {
            throw new InputException(
                place,
                $"The sweeps make more than {MaxCombinations} combinations.",
                "Sweep fewer values."
            );
        }

        var extended = new List<List<string>>();
        foreach (var overrides in combinations)
        {
            foreach (var value in values.Distinct())
                extended.Add([.. overrides, $"{path}={value}"]);
        }

        return extended;
    }

    /// <summary>Splits at commas, except those within brackets, which belong to a value.</summary>
    private static List<string> SplitValues(string text)
    {
        var values = new List<string>();
        var bracketDepth = 0;
        var valueStart = 0;
        foreach (var (index, character) in text.Index())
        {
            switch (character)
            {
                case '[' or '{':
                    bracketDepth++;
                    break;
                case ']' or '}':
                    bracketDepth--;
                    break;
                case ',' when bracketDepth <= 0:
                    values.Add(text[valueStart..index].Trim());
                    valueStart = index + 1;
                    break;
            }
        }

        values.Add(text[valueStart..].Trim());
        return values;
    }

    private static InputException Malformed(SourceLocation place) =>
        new(
            place,
            "This is not of the form path=a,b,c.",
            "Write it like --sweep assets.battery.capacity_kwh=100,200,300."
        );
}
