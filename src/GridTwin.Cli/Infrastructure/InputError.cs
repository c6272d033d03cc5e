using System.CommandLine;

namespace GridTwin.Cli;

/// <summary>Creates errors about something that has no line number: an option, a command or a whole file.</summary>
internal static class InputError
{
    public static InputException About(Option option, string cause, string fix) => About(option.Name, cause, fix);

    public static InputException About(string subject, string cause, string fix) =>
        new(LocationOf(subject), cause, fix);

    public static SourceLocation LocationOf(string subject) => new(subject, Line: 0);
}
