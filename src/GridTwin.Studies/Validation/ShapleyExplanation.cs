using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>One cause's part in realised minus planned.</summary>
internal sealed record CausePart(string Name, string Description, double Cost, double ShortfallKwh);

/// <summary>
/// Why the cost differed. Causes interact, so each gets its Shapley value: what it adds to the difference, averaged over
/// the orders in which the causes can be switched on. In every order the parts sum to the whole, so the average does too.
/// </summary>
internal sealed record ShapleyExplanation(IReadOnlyList<CausePart> Parts, int Replays, bool IsExact)
{
    public static async Task<ShapleyExplanation> OfAsync(
        World world,
        ControllerFactory controller,
        RunRecord run,
        RunPool workers,
        CancellationToken cancellation
    )
    {
        var causes = DeviationCauses.Of(world);
        var affordableReplays = run.Solves.Count > 1 || world.Expected.Time.Count > 5000 ? 16 : 64;
        var isExact = causes.Count <= Math.Log2(affordableReplays);
        var orders = isExact
            ? AllOrders([.. Enumerable.Range(0, causes.Count)])
            : SomeOrders(causes.Count, Math.Max(1, affordableReplays / (2 * causes.Count)));

        // A set of causes is a string with a 1 for each that is on.
        string SetOf(int[] order, int count) =>
            string.Concat(
                Enumerable.Range(0, causes.Count).Select(cause => order.AsSpan(0, count).Contains(cause) ? '1' : '0')
            );
        (double Cost, double Kwh) GapOf(RunRecord replay)
        {
            var planned = replay.Solves.Count > 0 ? replay.Planned : run.Planned;
            return (
                replay.Outcome.TotalCost - planned.TotalCost,
                replay.Outcome.EvShortfallKwh - planned.EvShortfallKwh
            );
        }

        List<string> sets =
        [
            .. orders
                .SelectMany(order => Enumerable.Range(0, causes.Count).Select(count => SetOf(order, count)))
                .Distinct(),
        ];
        var replayed = await workers
            .MapAsync(
                sets,
                async (simulator, set) =>
                {
                    var partial = causes
                        .Where((_, index) => set[index] == '0')
                        .Aggregate(world, (left, cause) => cause.Remove(left));
                    return GapOf(await simulator.PlayAsync(partial, controller, cancellation).ConfigureAwait(false));
                },
                cancellation
            )
            .ConfigureAwait(false);
        var gaps = sets.Zip(replayed).Append((new string('1', causes.Count), GapOf(run))).ToDictionary();

        var parts = causes
            .Select(
                (cause, index) =>
                {
                    var added = orders
                        .Select(order =>
                            (
                                With: gaps[SetOf(order, Array.IndexOf(order, index) + 1)],
                                Without: gaps[SetOf(order, Array.IndexOf(order, index))]
                            )
                        )
                        .ToList();
                    return new CausePart(
                        cause.Name,
                        cause.Description,
                        added.Average(pair => pair.With.Cost - pair.Without.Cost),
                        added.Average(pair => pair.With.Kwh - pair.Without.Kwh)
                    );
                }
            )
            .OrderByDescending(part => Math.Abs(part.Cost))
            .ToList();

        var rest = gaps[new string('0', causes.Count)];
        if (Math.Abs(rest.Cost) + Math.Abs(rest.Kwh) > 1e-9)
        {
            parts.Add(
                new("controller", "Cars not known ahead, and the controller's own corrections", rest.Cost, rest.Kwh)
            );
        }

        return new(parts, sets.Count, isExact);
    }

    private static List<int[]> AllOrders(int[] causes) =>
        causes.Length == 0
            ?
            [
                [],
            ]
            :
            [
                .. causes.SelectMany(first =>
                    AllOrders([.. causes.Where(cause => cause != first)]).Select(rest => (int[])[first, .. rest])
                ),
            ];

    /// <summary>An order together with its reverse splits every interaction between two causes evenly, as the exact value does.</summary>
    private static List<int[]> SomeOrders(int causes, int pairs) =>
        [
            .. Enumerable
                .Range(0, pairs)
                .SelectMany(pair =>
                {
                    var chance = new RandomStream(pair, "explanation", "order");
                    int[] order = [.. Enumerable.Range(0, causes).OrderBy(_ => chance.StandardNormal())];
                    return new[] { order, [.. Enumerable.Reverse(order)] };
                }),
        ];
}
