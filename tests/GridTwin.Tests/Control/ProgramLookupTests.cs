namespace GridTwin.Tests;

public sealed class ProgramLookupTests
{
    [Theory]
    [InlineData("npx", ".COM;.EXE;.BAT;.CMD;.VBS;.JS", "npx.COM npx.EXE npx.BAT npx.CMD")]
    [InlineData("python3.12", ".CMD; .EXE", "python3.12.CMD python3.12.EXE")]
    [InlineData("run.Bat", ".EXE", "run.Bat")]
    [InlineData("node", null, "node.com node.exe node.bat node.cmd")]
    public void On_Windows_a_name_stands_for_the_startable_extensions(string name, string? listed, string expected) =>
        Assert.Equal(expected.Split(' '), ChildProcess.WindowsFileNames(name, listed));
}
