using System.Text.Json.Nodes;

namespace GridTwin.Ocpp;

/// <summary>Puts a charge point's own messages into one version's words, and reads their answers.</summary>
internal interface IMessages
{
    /// <summary>Null for a message that this version has no need of.</summary>
    (string Action, JsonObject Payload)? Write(Message message);

    Answer ReadAnswer(string action, Payload answer);
}

/// <summary>Carries out the backend's calls of one version.</summary>
internal interface ICommands
{
    /// <summary>Returns the answer, or throws a <see cref="CallException"/> before it has changed anything.</summary>
    JsonObject Handle(string action, Payload call);
}

/// <summary>The version of OCPP that one connection speaks.</summary>
internal sealed record Dialect(string Name, IMessages Messages, ICommands Commands)
{
    public const string Version1 = "ocpp1.6";
    public const string Version2 = "ocpp2.0.1";

    public bool IsVersion2 => Name == Version2;

    public static Dialect Of(string protocol, ChargePoint point, RunContext run) =>
        protocol.Equals(Version2, StringComparison.OrdinalIgnoreCase)
            ? new Dialect(Version2, new Messages201(), new Commands201(point, run.Clock))
            : new Dialect(Version1, new Messages16(), new Commands16(point));

    public static JsonObject Status(string status) => new() { ["status"] = status };

    public static JsonObject AcceptedIf(bool isAccepted, string otherwise = Answer.Rejected) =>
        Status(isAccepted ? Answer.Accepted : otherwise);

    /// <summary>The error for a call that is not carried out, which depends on whether the version has it.</summary>
    public static CallException Unhandled(string action, string[] unsupported) =>
        unsupported.Contains(action)
            ? new CallException(CallError.NotSupported, $"This charge point does not support {action}.")
            : new CallException(CallError.NotImplemented, "A backend has no such call in this version of OCPP.");

    /// <summary>The odd spellings are those of OCPP 1.6.</summary>
    public string CodeOf(CallError error) =>
        error switch
        {
            CallError.Frame => IsVersion2 ? "RpcFrameworkError" : "FormationViolation",
            CallError.Format => IsVersion2 ? "FormatViolation" : "FormationViolation",
            CallError.Occurrence => IsVersion2 ? "OccurrenceConstraintViolation" : "OccurenceConstraintViolation",
            CallError.Type => "TypeConstraintViolation",
            CallError.Property => "PropertyConstraintViolation",
            _ => error.ToString(),
        };
}
