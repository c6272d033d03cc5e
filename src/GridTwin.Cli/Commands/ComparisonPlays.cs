using System.CommandLine;
using GridTwin.Control;
using GridTwin.Reporting;
using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>
/// The plays that follow a run or a validation: its baseline, and those that check its advice. Create it before the
/// work, so that a bad option is refused at once.
/// </summary>
internal sealed class ComparisonPlays
{
    private const string NoBaseline = "none";

    private static readonly Option<string?> BaselineName = new("--baseline")
    {
        HelpName = "name",
        Description =
            $"The controller to compare the cost and the service with, or {NoBaseline}. "
            + $"[default: {Controllers.Uncontrolled} for a controller that plans, and otherwise {NoBaseline}]",
    };
    private static readonly Option<AdviceScope?> CheckAdvice = OptionFactory.Choice<AdviceScope>(
        "--check-advice",
        "Which advice to check by playing the run again with it. [default: cheap]",
        [("none", AdviceScope.None), ("cheap", AdviceScope.Cheap), ("all", AdviceScope.All)]
    );

    private readonly Invocation _call;
    private readonly NamedController? _baseline;
    private readonly AdviceScope _scope;

    /// <param name="call">The command.</param>
    /// <param name="controller">The name of the run's own controller.</param>
    /// <param name="onlyOnRequest">Whether to play nothing that the options do not ask for.</param>
    public ComparisonPlays(Invocation call, string controller, bool onlyOnRequest = false)
    {
        _call = call;
        _scope = call.Arguments.GetValue(CheckAdvice) ?? (onlyOnRequest ? AdviceScope.None : AdviceScope.Cheap);

        // A baseline would start the outside models of the plant a second time.
        var startsPrograms = call.Loaded.FirstProgram is not null && !call.IsIdeal;
        var hasDefault = Controllers.Plans(controller) && !onlyOnRequest && !startsPrograms;
        var name = call.Arguments.GetValue(BaselineName) ?? (hasDefault ? Controllers.Uncontrolled : NoBaseline);
        _baseline = name == NoBaseline ? null : CreateBaseline(call, name);
    }

    public delegate Task<RunRecord> Player(World world, ControllerFactory controller);

    public static Option[] Options => [BaselineName, CheckAdvice];

    /// <summary>If a play is interrupted or fails, the run is still returned, with what was finished by then.</summary>
    public async Task<RunFindings> AddToAsync(RunFindings findings, World world, ControllerFactory own, Player play)
    {
        if (!findings.IsComplete)
            return findings;

        Task<RunRecord> PlayUnder(World changed, string? name) =>
            play(changed, name is null ? own : _call.CreateController(name).Factory);

        try
        {
            if (_baseline is { } baseline)
            {
                var playing = play(world with { Play = Plays.Baseline }, baseline.Factory);
                var record = await _call.Terminal.WithProgressAsync("Comparing", playing).ConfigureAwait(false);
                findings = findings with { Baseline = new Baseline(baseline.Name, record) };
            }

            var checking = new AdviceChecks(findings.Record, findings.ControllerName, _scope, PlayUnder).RunAsync(
                world
            );
            var trials = await _call.Terminal.WithProgressAsync("Checking advice", checking).ConfigureAwait(false);
            return findings with { Trials = trials };
        }
        catch (OperationCanceledException)
        {
            return findings;
        }
        catch (OutsideFailureException failure)
        {
            var what = _baseline is not null && findings.Baseline is null ? "The baseline" : "A check of the advice";
            return findings with { Warnings = [$"{what} failed, and is left out: {failure.Message}"] };
        }
    }

    private static NamedController CreateBaseline(Invocation call, string name)
    {
        try
        {
            return call.CreateController(name);
        }
        catch (InputException refusal)
        {
            throw InputError.About(BaselineName, refusal.Problems[0].Cause, refusal.Problems[0].Fix);
        }
    }
}
