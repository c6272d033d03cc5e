namespace GridTwin.Control;

/// <summary>Learns how much metered cars really take, as a share of the energy that their drivers ask for.</summary>
internal sealed class NeedForecast
{
    private const int MaxSessionsKept = 1000;

    // The driver's own word counts as this many sessions.
    private const int WeightOfStatement = 3;

    private readonly Queue<double> _shares = [];

    public void Learn(double statedKwh, double takenKwh)
    {
        if (statedKwh <= 0)
            return;

        _shares.Enqueue(takenKwh / statedKwh);
        if (_shares.Count > MaxSessionsKept)
            _shares.Dequeue();
    }

    /// <summary>The mean of what is still to come, among the cars that took more than this one has so far.</summary>
    public double LikelyRestKwh(double statedKwh, double takenKwh)
    {
        var count = takenKwh < statedKwh ? WeightOfStatement : 0;
        var restKwh = count * (statedKwh - takenKwh);
        foreach (var share in _shares)
        {
            var needKwh = share * statedKwh;
            if (needKwh <= takenKwh + Tolerance.Kwh)
                continue;

            count++;
            restKwh += needKwh - takenKwh;
        }

        return count > 0 ? restKwh / count : 0;
    }
}
