using System.CommandLine;
using GridTwin.Reporting;

namespace GridTwin.Cli;

/// <summary>Where a command's files go. It is checked before the work, so that a bad choice costs no time.</summary>
internal static class OutFolder
{
    public static readonly Option<string?> Out = new("--out")
    {
        HelpName = "folder",
        Description = "Where the files go: a new folder under runs/.",
    };
    public static readonly Option<bool> Force = new("--force") { Description = "Replace what is already there." };

    public static string DefaultFor(Invocation call, string label) =>
        Path.Combine("runs", $"{Path.GetFileNameWithoutExtension(call.TwinPath)}-{label}");

    /// <summary>A default folder gets its number only when the work is done, since another command may have taken one meanwhile.</summary>
    public static Func<string> Choose(Invocation call, string label, IEnumerable<string> ownNames)
    {
        if (call.Arguments.GetValue(Out) is not { } folder)
        {
            var first = DefaultFor(call, label);
            SafeFiles.RequireWritable(Path.GetDirectoryName(first) ?? ".");
            return () =>
                Enumerable
                    .Range(1, int.MaxValue)
                    .Select(number => number == 1 ? first : $"{first}-{number}")
                    .First(candidate => !Path.Exists(candidate));
        }

        RefuseClash(call, folder, ownNames);
        SafeFiles.RequireWritable(folder);
        return () => folder;
    }

    /// <summary>For a command whose result is one file.</summary>
    public static void RefuseClash(ParseResult arguments, string file)
    {
        if (string.IsNullOrWhiteSpace(file) || Directory.Exists(file) || Path.EndsInDirectorySeparator(file))
        {
            throw new InputException(
                new(file, 0),
                $"{Spelling.Quote(file)} is not a file.",
                "Name a file, such as site.yaml."
            );
        }

        if (File.Exists(file) && !arguments.GetValue(Force))
        {
            throw new InputException(
                new(file, 0),
                "The file is already there.",
                $"Choose another name, or add {Force.Name} to replace it."
            );
        }
    }

    public static void RefuseClash(Invocation call, string folder, IEnumerable<string> ownNames)
    {
        var place = new SourceLocation(Out.Name, 0);
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException(
                place,
                $"{Spelling.Quote(folder)} is not a folder.",
                "Name a folder, new or existing."
            );
        }

        if (
            !call.Arguments.GetValue(Force)
            && ownNames.Concat(OutputFile.ClosingNames).LastOrDefault(name => Path.Exists(Path.Combine(folder, name)))
                is { } file
        )
        {
            throw new InputException(
                place,
                $"{folder} already holds a {file}.",
                $"Choose another folder, or add {Force.Name} to replace it."
            );
        }
    }
}
