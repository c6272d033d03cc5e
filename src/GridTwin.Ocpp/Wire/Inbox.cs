using System.Text.Json;

namespace GridTwin.Ocpp;

/// <summary>The backend's answer to a call: a payload, or an error's code and description.</summary>
internal sealed record AnswerFrame(string Id, JsonElement Body, string? ErrorCode = null);

/// <summary>Sorts what the backend sends. It answers calls, notes junk, and hands back answers.</summary>
internal sealed class Inbox(ChargePoint point, Dialect dialect, RunContext run)
{
    private const JsonValueKind JsonString = JsonValueKind.String;

    /// <summary>Null unless the frame answers a call.</summary>
    public AnswerFrame? Receive(string text, bool isText)
    {
        if (!isText)
            return NoteJunk("a binary frame", text);
        if (Frames.Parse(text) is not { } frame)
            return NoteJunk("a frame that is not JSON", text);

        JsonElement[] parts = frame.ValueKind == JsonValueKind.Array ? [.. frame.EnumerateArray()] : [];
        if (parts is not [{ ValueKind: JsonValueKind.Number } type, { ValueKind: JsonString } idPart, .. var rest])
            return NoteJunk("JSON that is not an OCPP message", text);

        var id = idPart.ToString();
        switch (type.TryGetInt32(out var number) ? number : 0, rest)
        {
            case (Frames.Call, _):
                AnswerCall(id, rest);
                return null;
            case (Frames.Result, [var payload]):
                return new AnswerFrame(id, payload);
            case (Frames.Error, [{ ValueKind: JsonString } code, var description, ..]):
                return new AnswerFrame(id, description, code.ToString());
            case (Frames.Result or Frames.Error, _):
                return NoteJunk("an answer that has the wrong parts", text);
            default:
                if (dialect.IsVersion2)
                    Send(Frames.ErrorOf(id, "MessageTypeNotSupported", "The type must be 2, 3 or 4."));
                return NoteJunk("a message of an unknown type", text);
        }
    }

    private void Send(string frame) => point.Link.Uplink.Send(frame);

    private AnswerFrame? NoteJunk(string what, string text)
    {
        var excerpt = Spelling.Quote(run.Backend.Secrets.Hide(text));
        run.Problems.Note(ProblemKind.InvalidMessage, point.Charger.Id, $"It sent {what}: {excerpt}.", topic: what);
        return null;
    }

    private void AnswerCall(string id, JsonElement[] rest)
    {
        var action = rest is [{ ValueKind: JsonString } name, _] ? name.ToString() : null;
        var subject = action is null ? "A call" : $"Its call {Spelling.Quote(action)}";
        void Remark(string fault) =>
            run.Problems.Note(ProblemKind.InvalidMessage, point.Charger.Id, $"{subject} is invalid: {fault}");

        if (point.Link.IsRejected && action != "TriggerMessage")
        {
            // A rejected charge point of 1.6 must stay silent.
            Remark("It has rejected the charge point's boot.");
            if (dialect.IsVersion2)
                Send(Frames.ErrorOf(id, "SecurityError", "The boot was rejected."));
            return;
        }

        try
        {
            if (action is null)
                throw new CallException(CallError.Frame, "It must have a type, an id, an action and a payload.");
            if (id.Length > Frames.MaxIdLength)
                throw new CallException(CallError.Frame, $"Its id is longer than {Frames.MaxIdLength} characters.");

            Send(Frames.ResultOf(id, dialect.Commands.Handle(action, new Payload(rest[1], Remark, isAnswer: false))));
        }
        catch (CallException exception)
        {
            if (exception.Error != CallError.NotSupported)
                Remark(exception.Message);
            Send(Frames.ErrorOf(id, dialect.CodeOf(exception.Error), exception.Message));
        }
    }
}
