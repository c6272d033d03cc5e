namespace GridTwin.Files;

/// <summary>A schedule's set-points in order of time, with the warnings from reading it and its file.</summary>
internal sealed record LoadedSchedule(
    IReadOnlyList<ScheduleRow> Rows,
    IReadOnlyList<Problem> Warnings,
    InputFile Input
);
