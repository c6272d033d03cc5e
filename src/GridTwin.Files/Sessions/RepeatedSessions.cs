namespace GridTwin.Files;

/// <summary>
/// Finds the rows of a log that repeat an earlier one, as they do where two exports were joined. It keeps only the
/// rows' indices, so that a log may have millions.
/// </summary>
internal sealed class RepeatedSessions : IEqualityComparer<int>
{
    public const string Key = "repeats";

    // People who list several like cars write round times, which no logger does.
    private static readonly Duration RoundTime = Duration.FromMinutes(15);

    private readonly Table _table;
    private readonly TableFormat _format;
    private readonly bool? _countsOnce;
    private readonly int? _idColumn;
    private readonly int? _stationColumn;
    private readonly int[] _arrivalColumns;
    private readonly int[] _namedColumns;
    private readonly HashSet<int> _firstRows;
    private readonly List<int> _leftOut = [];
    private readonly List<int> _likeCars = [];

    /// <param name="log">The log.</param>
    /// <param name="idColumn">The column that has an id for each session, if there is one.</param>
    /// <param name="countsOnce">Whether identical rows count once, if the user has said.</param>
    /// <param name="expectedCount">How many rows will be seen, if that is known.</param>
    public RepeatedSessions(SessionLog log, int? idColumn, bool? countsOnce, int expectedCount)
    {
        _table = log.Table;
        _format = log.Format;
        _countsOnce = countsOnce;
        _idColumn = idColumn;
        _stationColumn = SessionColumns.Find(_table, SessionColumns.Station, hasStations: true);
        _arrivalColumns = [.. _table.Columns(log.Arrivals.Uses)];

        // A column without a name is the index that a data frame writes.
        _namedColumns = [.. _table.Columns(_table.IsNamed)];
        _firstRows = new HashSet<int>(expectedCount, this);
    }

    public IReadOnlyList<int> LeftOut => _leftOut;

    /// <summary>The earlier row of the same session, or null if this row is its first.</summary>
    public int? EarlierRowOf(int row)
    {
        if (_countsOnce == false || _firstRows.Add(row))
            return null;
        _firstRows.TryGetValue(row, out var earlier);
        return earlier;
    }

    /// <summary>Whether a row that says the same as an earlier one is to be left out.</summary>
    public bool LeavesOut(int row, Session session)
    {
        static bool IsRound(Instant time) => time.ToUnixTimeTicks() % RoundTime.BclCompatibleTicks == 0;

        var isNextToItsTwin = row > 0 && Equals(row, row - 1);
        var isLikeCar =
            _countsOnce is null
            && !HasId(_table.Rows[row])
            && isNextToItsTwin
            && IsRound(session.Arrival)
            && IsRound(session.Departure);
        (isLikeCar ? _likeCars : _leftOut).Add(row);
        return !isLikeCar;
    }

    /// <summary>Warnings about the repeats in these rows, unless the user has said how to count them.</summary>
    public IEnumerable<Problem> Notes(Func<int, bool> isRelevant)
    {
        if (_countsOnce is not null)
            yield break;

        var once = _format.HowToState(Key, "once");
        var each = _format.HowToState(Key, "each");
        var fix = $"Add {once} if that is right, or {each} if each row is a car of its own.";
        if (RepeatedRows.Note(_table, _leftOut.Where(isRelevant), fix) is { } note)
            yield return note;

        var likeCars = _likeCars.Where(isRelevant).ToList();
        if (likeCars.Count > 0)
        {
            yield return new Problem(
                _table.At(likeCars[0]),
                $"{Text.Count(likeCars.Count, "row")} counted as a further car although identical to the row above: "
                    + $"{LineList.Of(likeCars.Select(row => _table.Rows[row].Line))}.",
                $"Add {each} if that is right, or {once} if identical rows are one session.",
                IsWarning: true
            );
        }
    }

    /// <summary>
    /// Rows are one session if they have the same id, arrival and station, or else are the same throughout.
    /// </summary>
    public bool Equals(int x, int y)
    {
        var one = _table.Rows[x];
        var other = _table.Rows[y];
        bool IsSame(int column) => one.Utf8(column).SequenceEqual(other.Utf8(column));

        if (_idColumn is not { } idColumn || !HasId(one))
            return _namedColumns.All(IsSame);
        return IsSame(idColumn)
            && _arrivalColumns.All(IsSame)
            && (_stationColumn is not { } station || IsSame(station));
    }

    public int GetHashCode(int obj)
    {
        var row = _table.Rows[obj];
        var hash = new HashCode();
        if (_idColumn is { } idColumn && HasId(row))
        {
            hash.AddBytes(row.Utf8(idColumn));
            foreach (var column in _arrivalColumns)
                hash.AddBytes(row.Utf8(column));
        }
        else
        {
            foreach (var column in _namedColumns)
                hash.AddBytes(row.Utf8(column));
        }

        return hash.ToHashCode();
    }

    private bool HasId(TableRow row) => _idColumn is { } column && !NumberColumn.IsMissing(row.Utf8(column));
}
