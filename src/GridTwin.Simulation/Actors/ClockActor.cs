using Akka.Actor;
using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>
/// Carries out the event loop's requests. It sends a message to each actor concerned, and resumes the loop when all
/// have answered.
/// </summary>
internal sealed class ClockActor(
    EventLoop loop,
    IEnumerator<ClockRequest> requests,
    IController controller,
    TaskCompletionSource finished
) : UntypedActor
{
    private readonly Dictionary<Device, IActorRef> _actors = [];
    private ClockRequest? _request;
    private int _pendingReplies;

    // Any message that is not an answer resumes the loop, so this one starts it.
    protected override void PreStart() => Self.Tell(requests);

    protected override void PostStop() =>
        finished.TrySetException(new OutsideFailureException("The simulation stopped before the end of the run."));

    protected override void OnReceive(object message)
    {
        if (finished.Task.IsCompleted)
            return;

        try
        {
            Handle(message);
        }
        catch (StallException stall)
        {
            Fail(stall.Failure);
        }
        catch (Exception exception)
        {
            var who = _request is ControllerCall ? ActorFailure.Controller : "The simulation";
            Fail(new ActorFailure(who, _request?.Now ?? default, exception));
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case Interrupt:
                finished.TrySetException(new InterruptedException(loop.SoFar()));
                break;
            case ActorFailure failure:
                Fail(failure);
                break;
            case StepReply reply when _request is DeviceExchange exchange:
                Collect(reply, exchange);
                break;
            case Decision decision when _request is ControllerCall call:
                call.Decision = decision;
                ResumeLoop();
                break;
            default:
                ResumeLoop();
                break;
        }
    }

    private void Collect(StepReply reply, DeviceExchange exchange)
    {
        exchange.Readings[reply.Slot] = reply.Reading;
        if (reply.Reading.IsGone)
            _actors.Remove(exchange.Devices[reply.Slot]);

        _pendingReplies--;
        if (_pendingReplies == 0)
            ResumeLoop();
    }

    /// <summary>Runs the loop until a request has to wait for a message, or the run is over.</summary>
    private void ResumeLoop()
    {
        while (!finished.Task.IsCompleted && requests.MoveNext())
        {
            _request = requests.Current;
            switch (_request)
            {
                case DeviceExchange exchange:
                    SendInstructions(exchange);
                    return;
                case WallClockWait { Until.IsCompletedSuccessfully: false } wait:
                    wait.Until.PipeTo(Self, success: () => wait, failure: _ => new Interrupt());
                    return;
                case ControllerCall call:
                    if (!TryDecideAtOnce(call))
                        return;
                    break;
            }
        }

        finished.TrySetResult();
    }

    private void SendInstructions(DeviceExchange exchange)
    {
        _pendingReplies = exchange.Devices.Count;
        for (var slot = 0; slot < exchange.Devices.Count; slot++)
        {
            var device = exchange.Devices[slot];
            ActorOf(device).Tell(new StepRequest(slot, exchange.InstructionFor(device)), Self);
        }
    }

    /// <summary>Returns false if the decision will arrive later, as a message.</summary>
    private bool TryDecideAtOnce(ControllerCall call)
    {
        var decision = controller.DecideAsync(call.Observation);
        if (decision.IsCompletedSuccessfully)
        {
            call.Decision = decision.Result;
            return true;
        }

        decision
            .AsTask()
            .PipeTo(Self, failure: exception => new ActorFailure(ActorFailure.Controller, call.Now, exception));
        return false;
    }

    private IActorRef ActorOf(Device device)
    {
        if (!_actors.TryGetValue(device, out var actor))
        {
            actor = Context.ActorOf(ActorProducer.PropsOf(() => new AssetActor(device.Id, device.Physics)));
            _actors[device] = actor;
        }

        return actor;
    }

    private void Fail(ActorFailure failure)
    {
        var message = $"{failure.Who} failed at {Text.Utc(failure.When)}: {Innermost(failure.Cause).Message}";
        finished.TrySetException(
            failure.Cause is FmuException
                ? new FailedRunException(message, loop.SoFar())
                : new OutsideFailureException(message, failure.Cause)
        );
        Context.Stop(Self);
    }

    private static Exception Innermost(Exception exception) =>
        exception is AggregateException { InnerException: { } inner } ? Innermost(inner) : exception;
}
