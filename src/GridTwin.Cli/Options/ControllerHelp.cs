using GridTwin.Control;

namespace GridTwin.Cli;

/// <summary>The help of <c>--controller</c>, which lists the controllers and says what each one is.</summary>
internal static class ControllerHelp
{
    private static readonly Dictionary<string, string> Descriptions = new()
    {
        ["day-ahead"] = "one plan each day",
        ["mpc"] = "model predictive control",
        ["oracle"] = "one plan with perfect foresight",
        ["plan"] = "one plan for the whole period",
        ["iterated"] = "the plan of 'study iterate'",
        ["genetic"] = "the genetic algorithm's plan in 'study iterate'",
        ["interval"] = "the plan of 'study interval'",
        ["point-estimate"] = "the plan of 'study point-estimate'",
        ["two-stage"] = "the plan of 'study scenarios'",
        ["wait-and-see"] = "the plan for the likeliest scenario",
        ["uncontrolled"] = "full power on arrival",
        ["fcfs"] = "first come, first served",
        ["edf"] = "earliest deadline first",
        ["llf"] = "least laxity first",
        ["equal-share"] = "the same power for every car",
        ["cheapest-hours"] = "each car in its cheapest hours",
        ["self-consumption"] = "charge from the site's own surplus",
        ["peak-shaving"] = "keep the import below a set peak",
    };

    public static string Text =>
        string.Join(
            '\n',
            [
                "The control strategy:",
                .. Controllers.Names.Select(Describe),
                "  \"process:COMMAND\" or an http URL: your own controller",
                "  a ws or wss URL: your own OCPP backend, in run, stress and break",
                "Parameters follow the name, as in llf:margin_kw=5.",
            ]
        );

    private static string Describe(string name) =>
        Descriptions.TryGetValue(name, out var description) ? $"  {name}: {description}" : $"  {name}";
}
