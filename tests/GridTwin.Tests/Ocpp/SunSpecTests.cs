using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using GridTwin.Ocpp;
using static GridTwin.Tests.OcppSites;

namespace GridTwin.Tests;

/// <summary>The site's meters, as mbpoll and a raw socket read them.</summary>
public sealed partial class SunSpecTests
{
    private const int Body = 72;

    [Fact]
    public async Task Mbpoll_reads_the_grid_and_a_panel_as_the_physics_has_them()
    {
        var mbpoll = Repository.Tool("mbpoll");
        var others = """
            grid: {type: grid, voltage_v: 400, limit_a: 100, buy_price: 0.2}
            board: {type: panel, to: garage, limit_a: 32}
            shop: {type: load, power_kw: 48, power_factor: 0.8}
            sun: {type: pv, bus: garage, power_kw: 9}
            """;
        var yaml = Site(Car("a", 0, 0.6, "energy_kwh: 50"), "{id: s1, max_a: 16, phases: [L2], bus: garage}", others);
        using var server = new ModbusServer(
            new IPEndPoint(IPAddress.Loopback, 0),
            new SiteMeters(TwinOf(yaml).Expected)
        );
        using var folder = new Scratch();
        async Task<int[]> Read(int unit, int first, int count)
        {
            string[] arguments =
            [
                "-1",
                "-t",
                "4:hex",
                "-p",
                $"{server.Address.Port}",
                "-a",
                $"{unit}",
                "-r",
                $"{first}",
                "-c",
                $"{count}",
            ];
            var poll = await Processes.Finish(Processes.Start(mbpoll, folder, [], [.. arguments, "127.0.0.1"]));
            return
            [
                .. Register().Matches(poll.Output).Select(match => (int)Convert.ToInt16(match.Groups[1].Value, 16)),
            ];
        }

        int[] grid = [];
        int[] board = [];
        using var backend = new FakeBackend(FakeBackend.V16);
        backend.Once(
            call => call is { IsSample: true, Minute: 30 },
            async _ =>
            {
                grid =
                [
                    .. await Read(unit: 1, first: 40001, count: 125),
                    .. await Read(unit: 1, first: 40126, count: 54),
                ];
                board = await Read(unit: 2, first: 40001, count: 125);
            }
        );
        await RunUnder(
            new Backend(Settings(backend.Url), new Secrets(new Dictionary<string, string>()))
            {
                Meters = server.Meters,
            },
            yaml
        );

        Assert.Equal([0x5375, 0x6E53, 1, 66], grid[..4]);
        Assert.Equal([203, 105, -1, 0], [grid[70], grid[71], grid[177], grid[178]]);

        // Each line has 13 kW and 12 kvar, which is 76.6 A. L2 has 3.695 kW more, and 89.0 A.
        Assert.Equal([2422, 766, 890, 766, -1], grid[Body..(Body + 5)]);
        Assert.Equal([2309, 2309, 2309, 2309, 4000, 4000, 4000, 4000, -1], grid[(Body + 5)..(Body + 14)]);
        Assert.Equal([short.MinValue, short.MinValue], grid[(Body + 14)..(Body + 16)]);
        Assert.Equal([4270, 1300, 1670, 1300, 1], grid[(Body + 16)..(Body + 21)]);
        Assert.Equal([3600, 1200, 1200, 1200, 1], grid[(Body + 26)..(Body + 31)]);

        // Half an hour of 39 kW, and 1798 s of 3.695 kW. The board sends 9 kW less that car's power back.
        Assert.Equal([0, 0, 0, 21345], [grid[Body + 36], grid[Body + 37], grid[Body + 44], grid[Body + 45]]);
        Assert.Equal([-530, -300, 70, -300, 1], board[(Body + 16)..(Body + 21)]);
        Assert.Equal(2655, board[Body + 37]);
    }

    [Theory]
    [InlineData("01 06 9C40 0001", "018601")]
    [InlineData("01 10 9C40 0001 02 0000", "019001")]
    [InlineData("01 03 9C3F 0002", "018302")]
    [InlineData("01 03 9CF2 0002", "018302")]
    [InlineData("01 03 9C40 007E", "018303")]
    [InlineData("02 03 9C40 0001", "02830B")]
    [InlineData("FF 04 9C40 0002", "FF040453756E53")]
    public async Task It_refuses_writes_and_what_lies_outside_its_registers(string request, string expected)
    {
        using var server = new ModbusServer(new IPEndPoint(IPAddress.Loopback, 0), Showing(powerKw: 1));
        using var client = new TcpClient();
        await client.ConnectAsync(server.Address);
        var bytes = Convert.FromHexString(request.Replace(" ", "", StringComparison.Ordinal));
        await client.GetStream().WriteAsync((byte[])[0x12, 0x34, 0, 0, 0, (byte)bytes.Length, .. bytes]);

        var answer = new byte[6 + (expected.Length / 2)];
        await client.GetStream().ReadExactlyAsync(answer);
        Assert.Equal($"12340000{expected.Length / 2:X4}{expected}", Convert.ToHexString(answer));
    }

    [Fact]
    public void The_scale_factor_grows_for_a_power_that_would_not_fit()
    {
        // The grid's 10 kW leave room for watts. 4 MW on 230 V are 5797 A on each line.
        Assert.Equal([9000, 0], PowerAndScale(9));
        Assert.Equal([4000, 3], PowerAndScale(4000));
        Assert.Equal([17391, 5797], Showing(4000).RegistersOf(1)![Body..(Body + 2)].Select(word => (int)word));

        static int[] PowerAndScale(double powerKw) =>
            Showing(powerKw).RegistersOf(1) is { } words ? [words[Body + 16], words[Body + 20]] : [];
    }

    private static SiteMeters Showing(double powerKw)
    {
        var meters = new SiteMeters(TwinOf(Yaml("grid: {type: grid, import_limit_kw: 10, buy_price: 0.1}")).Expected);
        var incomers = new Dictionary<string, Metering> { ["grid"] = new(powerKw, HasSupply: true) };
        meters.Show(
            new PlantMeasurement(At(0), incomers, new Dictionary<string, ChargerMeasurement[]>()),
            At(0),
            speed: 1
        );
        return meters;
    }

    [GeneratedRegex(@"\]:\s+0x([0-9A-F]{4})")]
    private static partial Regex Register();
}
