namespace GridTwin.Tests;

public sealed class DataCacheTests : IDisposable
{
    // The price of 01:00 is missing, which is filled with a warning.
    private const string Prices = """
        time,price
        2026-01-05T00:00Z,0.1
        2026-01-05T01:00Z,
        2026-01-05T02:00Z,0.3
        2026-01-05T03:00Z,0.4
        2026-01-05T04:00Z,0.5
        """;

    private const string Log = """
        arrival,departure,energy_kwh
        2026-01-05T00:30Z,2026-01-05T02:00Z,5
        2026-01-05T03:30Z,2026-01-05T03:50Z,1
        """;

    private const string Assets = """
        grid: {type: grid, import_limit_kw: 10, buy_price: {file: prices.csv, fill_gaps: 1h}}
        lot: {type: car_park, chargers: 1, charge_kw: 7, sessions: {file: log.csv}}
        """;

    private readonly Scratch _folder = new();
    private readonly string _path;
    private readonly LoadedTwin _first;

    public DataCacheTests()
    {
        _folder.Write("prices.csv", Prices);
        _folder.Write("log.csv", Log);
        _path = _folder.Write("twin.yaml", Yaml(Assets));
        _first = TwinFile.Load(_path, []);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_later_load_shares_what_was_parsed_and_reports_the_same()
    {
        var later = Reload("assets.lot.charge_kw=11");

        Assert.Same(ParkOf(_first).Sessions[0], ParkOf(later).Sessions[0]);
        Assert.Equal(11, ParkOf(later).RatingKw);
        Assert.Contains(later.Warnings, warning =>
            warning.Cause.Contains("has no value from", StringComparison.Ordinal)
        );
        Assert.Equal(_first.Warnings, later.Warnings);
        Assert.Equal(_first.Inputs, later.Inputs);
    }

    [Fact]
    public void Another_run_time_reads_the_file_again()
    {
        Assert.Equal(2, ParkOf(_first).Sessions.Count);
        Assert.Single(ParkOf(Reload("time.duration=3h")).Sessions);
    }

    [Fact]
    public void Another_key_reads_the_file_again()
    {
        var shifted = ParkOf(Reload("assets.lot.sessions.shift=10min"));

        Assert.Equal(At(40.0 / 60), shifted.Sessions[0].Arrival);
    }

    [Fact]
    public void A_changed_file_is_read_again()
    {
        _folder.Write("prices.csv", Prices.Replace("0.3", "0.7", StringComparison.Ordinal));

        Assert.Equal(0.7, Reload().Twin.Expected.Grid!.BuyPrice.At(At(2)));
    }

    [Fact]
    public void An_error_is_reported_by_every_load()
    {
        const string NoFilling = "assets.grid.buy_price.fill_gaps=1min";

        Assert.Throws<InputException>(() => Reload(NoFilling));
        Assert.Throws<InputException>(() => Reload(NoFilling));
    }

    private static CarPark ParkOf(LoadedTwin loaded) => loaded.Twin.Expected.Assets.OfType<CarPark>().Single();

    private LoadedTwin Reload(params string[] overrides) => TwinFile.Load(_path, overrides, cache: _first.Cache);
}
