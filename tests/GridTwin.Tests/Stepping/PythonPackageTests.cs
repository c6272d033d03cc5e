namespace GridTwin.Tests;

/// <summary>
/// Runs the Python package's own tests. They try the package in the checkout, unless <c>GRIDTWIN_TEST_PACKAGE</c> names
/// the folder in which its wheel is installed.
/// </summary>
public sealed class PythonPackageTests
{
    [Fact]
    public async Task Its_tests_pass()
    {
        using var folder = new Scratch();
        var environment = new Dictionary<string, string>
        {
            ["GRIDTWIN_PROGRAM"] = Processes.Assembly,
            ["PYTHONPATH"] = Environment.GetEnvironmentVariable("GRIDTWIN_TEST_PACKAGE") ?? Repository.At("src/python"),
            ["PYTHONDONTWRITEBYTECODE"] = "1",
        };
        string[] arguments = ["-m", "unittest", "discover", "--start-directory", Repository.At("tests/python")];

        var finished = await Processes.Finish(
            Processes.Start(await PythonWithNumpy(folder), folder, environment, arguments)
        );

        Assert.True(finished.ExitCode == 0, finished.Error);
        Assert.Matches(@"Ran \d\d+ tests", finished.Error);
    }

    /// <summary>
    /// The first Python on the PATH is often not the one for which the system's packages are installed.
    /// </summary>
    private static async Task<string> PythonWithNumpy(Scratch folder)
    {
        const string Probe = "import sys, numpy; sys.exit(sys.version_info < (3, 10))";
        foreach (var python in Repository.OnPath("python3", "python.exe"))
        {
            if ((await Processes.Finish(Processes.Start(python, folder, [], "-c", Probe))).ExitCode == 0)
                return python;
        }

        return Repository.Missing("Python 3.10 with numpy");
    }
}
