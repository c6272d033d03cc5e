namespace GridTwin.Tests;

public sealed class PerezTests
{
    // From pvlib's erbs, perez, martin_ruiz and martin_ruiz_diffuse, with its own position of the sun.
    [Theory]
    [InlineData("2026-12-21T12:00", 52, 0, 200, 35, 180, 446.5)]
    [InlineData("2026-06-21T12:00", 52, 0, 800, 35, 180, 912.7)]
    [InlineData("2026-06-21T06:00", 52, 0, 200, 90, 90, 339.1)]
    [InlineData("2026-06-21T06:00", 52, 0, 200, 90, 270, 70.39)]
    [InlineData("2026-12-21T10:00", 52, 0, 30, 35, 180, 26.06)]
    [InlineData("2026-06-21T02:00", -34, 151, 480, 30, 0, 748.7)]
    [InlineData("2026-03-21T16:30", 52, 0, 170, 0, 180, 154.1)]
    public void The_light_that_enters_a_panel_is_that_of_pvlib(
        string start,
        int latitude,
        int longitude,
        int globalWm2,
        int tilt,
        int azimuth,
        double expectedWm2
    )
    {
        var pv = $"p: {{type: pv, rated_kw: 1000, tilt_deg: {tilt}, azimuth_deg: {azimuth}, transposition: perez}}";
        var weather = $"weather: {{irradiance_w_m2: {globalWm2}, latitude: {latitude}, longitude: {longitude}}}";
        var site = TwinOf(Yaml(pv, hours: 1, step: "1min", weather, start)).Expected;

        var wm2 = ((Pv)site.Assets[0]).AvailableKw(site.Weather).At(site.Time.Start);
        Assert.Equal(expectedWm2, wm2, tolerance: 0.005 * expectedWm2);
    }

    [Theory]
    [InlineData("Australia/Sydney", -33.9, 151.2)]
    [InlineData("Etc/GMT+7", 51.5, -105)]
    public void The_carport_template_is_placed_in_its_time_zone(string zone, double latitude, double longitude)
    {
        var site = TwinOf(Templates.Read("solar-carport", DateTimeZoneProviders.Tzdb[zone])).Expected;

        Assert.Equal(latitude, site.Weather.SolarGeometry?.LatitudeDeg);
        Assert.Equal(longitude, site.Weather.SolarGeometry?.LongitudeDeg);
        Assert.Equal(Transposition.Perez, site.Assets.OfType<Pv>().Single().Orientation?.Transposition);
    }
}
