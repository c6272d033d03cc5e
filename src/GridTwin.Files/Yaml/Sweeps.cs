namespace GridTwin.Files;

/// <summary>Reads <c>--sweep path=a,b,c</c>.</summary>
internal static class Sweeps
{
    private const int MostVariants = 10_000;

    /// <summary>Every combination of the values, each as a list of overrides. With no sweep there is one, which is empty.</summary>
    public static List<List<string>> Cross(IEnumerable<string> sweeps) =>
        sweeps.Aggregate(new List<List<string>> { new() }, (combinations, sweep) =>
        {
            var place = new SourceLocation($"--sweep {sweep}", 0);
            if (
                sweep.Split('=', 2) is not [{ Length: > 0 } path, var list]
                || Values(list) is not { } values
                || values.Contains("")
            )
            {
                throw new InputException(
                    place,
                    "This is not of the form path=a,b,c.",
                    "Write it like --sweep assets.battery.capacity_kwh=100,200,300."
                );
            }

            if (combinations.Count * values.Count > MostVariants)
            {
                throw new InputException(
                    place,
                    $"The sweeps make more than {MostVariants} combinations.",
                    "Sweep fewer values."
                );
            }

            return
            [
                .. combinations.SelectMany(sets =>
                    values.Distinct().Select(value => (List<string>)[.. sets, $"{path}={value}"])
                ),
            ];
        });

    // A comma within brackets belongs to its value.
    private static List<string> Values(string list)
    {
        var (values, depth, start) = (new List<string>(), 0, 0);
        foreach (var (index, letter) in (list + ",").Index())
        {
            depth += letter switch
            {
                '[' or '{' => 1,
                ']' or '}' => -1,
                _ => 0,
            };
            if (letter != ',' || (depth > 0 && index < list.Length))
                continue;
            values.Add(list[start..index].Trim());
            start = index + 1;
        }

        return values;
    }
}
