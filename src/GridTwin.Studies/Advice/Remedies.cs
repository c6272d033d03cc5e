using GridTwin.Control;
using GridTwin.Simulation;

namespace GridTwin.Studies;

/// <summary>
/// Computes from a run's record what limit, size, margin or controller would have avoided its violations.
/// </summary>
internal static class Remedies
{
    /// <summary>The name that stands for the controller when a schedule is played.</summary>
    public const string Schedule = "schedule";

    /// <summary>The rule that keeps every limit, and charges as early as those allow.</summary>
    private const string LoadManagement = "llf";

    public static bool HeedsLimits(string controller) => controller is not (Controllers.Uncontrolled or Schedule);

    /// <summary>Those for what matters most come first.</summary>
    public static List<Remedy> For(RunRecord record, string controller, IReadOnlyList<ShortDriver> drivers)
    {
        var limits = new LimitRemedies(record, controller);
        var ofDrivers = drivers
            .GroupBy(driver => driver.Cause)
            .SelectMany(alike => new ShortfallRemedies(record, controller, [.. alike]).All());
        var ofSchedule = controller == Schedule ? ScheduleRemedies.For(record) : [];
        return [.. limits.ForTrips(), .. ofDrivers, .. limits.ForOthers(), .. ofSchedule];
    }

    /// <summary>None where that rule is in use already, or where a schedule is under test.</summary>
    public static IEnumerable<Remedy> LoadManagementFor(string concern, string controller) =>
        controller is LoadManagement or Schedule ? [] : [UseController(concern, LoadManagement)];

    /// <summary>None if the controller is not one of those that take the parameter, or was given it already.</summary>
    public static IEnumerable<Remedy> WithParameter(string concern, string controller, string key, string value)
    {
        var separator = controller.Contains(':', StringComparison.Ordinal) ? ',' : ':';
        var name = $"{controller}{separator}{key}={value}";
        var isGiven = controller.Contains($"{key}=", StringComparison.Ordinal);
        return !isGiven && Controllers.Exists(name) ? [UseController(concern, name)] : [];
    }

    /// <summary>To a whole number or, below 10, to a tenth. An excess that is only rounding does not count.</summary>
    public static double RoundUp(double value)
    {
        var perUnit = value < 10 ? 10 : 1;
        return Math.Max(1, Math.Ceiling((value - 1e-6) * perUnit)) / perUnit;
    }

    private static Remedy UseController(string concern, string name) =>
        new(concern, $"use --controller {name}") { Controller = name, NeedsCheck = true };
}
