namespace GridTwin.Tests;

public sealed class ProfileMeansTests
{
    [Fact]
    public void Steps_before_between_across_and_after_the_changes_get_their_time_weighted_means()
    {
        var profile = new Profile([At(1), At(3), At(4.25), At(4.5), At(20)], [2, 4, 8, 0, 99]);
        var hours = new TimeGrid(At(0), Duration.FromHours(1), Count: 7, DateTimeZone.Utc);

        // The first value also holds before its start. The fifth hour is a quarter at 4 and a quarter at 8.
        Assert.Equal([2, 2, 2, 4, 3, 0, 0], profile.Means(hours));
    }
}
