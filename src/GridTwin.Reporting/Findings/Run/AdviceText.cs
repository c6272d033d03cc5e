using GridTwin.Simulation;
using GridTwin.Studies;

namespace GridTwin.Reporting;

/// <summary>Words the remedies for a run as advice, which always says whether a run has checked it.</summary>
/// <param name="record">The run.</param>
/// <param name="remedies">All that were computed for it.</param>
/// <param name="trials">Those that were checked.</param>
internal sealed class AdviceText(RunRecord record, IReadOnlyList<Remedy> remedies, IReadOnlyList<Trial> trials)
{
    private const int MaxOptions = 2;

    // A remedy that leaves more than this share of the harm has not helped.
    private const double UnhelpedShare = 0.9;

    // What another controller would cost is said only once.
    private readonly HashSet<string> _costed = [];

    /// <summary>Null where there is nothing to say.</summary>
    public string? For(string concern)
    {
        var tried = trials
            .Where(trial => trial.Remedy.Concern == concern)
            .OrderBy(ShareLeft)
            .ThenBy(trial => trial.Record.Violations.Count > 0)
            .ToList();
        var isCured = tried.Exists(trial => ShareLeft(trial) == 0);
        var helpful = tried.FindAll(trial => ShareLeft(trial) <= (isCured ? 0 : UnhelpedShare));
        var isChangeTried = tried.Exists(trial => trial.Remedy.Change is not null);
        var estimates = remedies
            .Where(remedy => remedy.Concern == concern && !remedy.NeedsCheck)
            .Where(remedy => !(isChangeTried && remedy.Change is not null));

        var options = helpful.Select(Checked).Concat(estimates.Select(Unchecked)).Take(MaxOptions).ToList();
        if (options.Count > 0)
            return Wording.Capitalised(string.Join(" Or ", options));

        var useless = tried.ConvertAll(trial => $"to {trial.Remedy.Action}");
        return useless.Count > 0
            ? $"Checked by a run: it helps little or not at all {string.Join(", nor ", useless)}."
            : null;
    }

    private static string Unchecked(Remedy remedy) => $"{remedy.Action} (computed, but not checked by a run).";

    private static int TripsIn(RunRecord run) =>
        run.Violations.Count(violation => violation.Kind == ProtectionTrip.Kind);

    /// <summary>A remedy under which the protection trips more often is no help, whatever else it does.</summary>
    private double ShareLeft(Trial trial)
    {
        if (TripsIn(trial.Record) > TripsIn(record))
            return 1;

        var before = trial.Remedy.HarmIn(record);
        return before > 0 ? trial.Remedy.HarmIn(trial.Record) / before : 1;
    }

    /// <summary>It gives the whole outcome, since a remedy may only move the trouble elsewhere.</summary>
    private string Checked(Trial trial, int index)
    {
        var effect = ShareLeft(trial) == 0 ? "avoids this" : "helps in part";
        var outcome = new ServiceSummary(trial.Record).Clause();
        var isBestController = index == 0 && trial.Remedy.Controller is { } name && _costed.Add(name);
        var cost = isBestController ? $" That {new CostComparison(trial.Record, record).Clause("this run")}." : "";
        var meetsAll = trial.Record.Violations.Count == 0;
        return meetsAll
            ? $"{trial.Remedy.Action} (checked by a run, in which {outcome}).{cost}"
            : $"{trial.Remedy.Action} (checked by a run: it {effect}; in that run, {outcome}).{cost}";
    }
}
