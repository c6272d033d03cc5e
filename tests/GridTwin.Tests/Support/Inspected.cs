namespace GridTwin.Tests;

/// <summary>A file's text as <c>inspect</c> reads it, with keys that are written as in a twin.</summary>
internal sealed record Inspected(Inspection File, List<Problem> Warnings)
{
    public double EnergyKwh => File.Figure("energy_kwh");

    public string Start => Text.Utc(File.Period!.Value.Start);

    public string End => Text.Utc(File.Period!.Value.End);

    public static Inspected Of(string content, string keys = "")
    {
        using var folder = new Scratch();
        return OfPath(folder.Write("data", content), keys);
    }

    public static Inspected OfPath(string path, string keys = "")
    {
        var request = DataRequest.Parse($"{{file: '{path}', {keys}}}", "--load", siteZone: null);
        return new Inspected(Inspector.Inspect(request, kind: null), request.Context.Problems.ToList());
    }

    public static Problem Refusal(string content, string keys = "") =>
        Assert.Throws<InputException>(() => Of(content, keys)).Problems.First(problem => !problem.IsWarning);

    /// <summary>Lines that are made from the numbers from <paramref name="first"/> on.</summary>
    public static string Lines(int first, int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(first, count).Select(number => line(number) + "\n"));

    public Problem Warning(string words) =>
        Assert.Single(Warnings, warning => warning.Cause.Contains(words, StringComparison.Ordinal));
}
