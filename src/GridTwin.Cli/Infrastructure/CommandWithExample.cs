using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace GridTwin.Cli;

/// <summary>A command whose help ends with an example.</summary>
internal sealed class CommandWithExample(string name, string description, string example) : Command(name, description)
{
    private string Example => example;

    /// <summary>Every command inherits the root's help option, so it is enough to change that one.</summary>
    public static void AddExamplesToHelp(RootCommand root, string rootExample)
    {
        foreach (var option in root.Options.OfType<HelpOption>())
        {
            if (option.Action is SynchronousCommandLineAction standardHelp)
                option.Action = new HelpWithExample(standardHelp, rootExample);
        }
    }

    private sealed class HelpWithExample(SynchronousCommandLineAction standardHelp, string rootExample)
        : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exitCode = standardHelp.Invoke(parseResult);
            var example = parseResult.CommandResult.Command is CommandWithExample command
                ? command.Example
                : rootExample;
            parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {example}");
            return exitCode;
        }
    }
}
