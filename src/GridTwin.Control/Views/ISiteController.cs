namespace GridTwin.Api;

/// <summary>A controller of your own. Make a new one for each run.</summary>
public interface ISiteController
{
    /// <summary>
    /// Called at each step, and whenever something on the site changes. That can be several times at one instant.
    /// </summary>
    SetPoints Decide(SiteView site);
}
