using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace GridTwin.Cli;

/// <summary>A command whose help ends with an example.</summary>
internal sealed class CommandWithExample(string name, string description, string example) : Command(name, description)
{
    private string Example => example;

    public static void ShowExamples(RootCommand root, string rootExample)
    {
        foreach (var option in root.Options.OfType<HelpOption>())
        {
            if (option.Action is SynchronousCommandLineAction usual)
                option.Action = new Help(usual, rootExample);
        }
    }

    private sealed class Help(SynchronousCommandLineAction usual, string rootExample) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exitCode = usual.Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Example:\n  {(parseResult.CommandResult.Command as CommandWithExample)?.Example ?? rootExample}"
            );
            return exitCode;
        }
    }
}
