using Akka.Actor;
using GridTwin.Control;

namespace GridTwin.Simulation;

/// <summary>Ends the run where it is.</summary>
internal sealed record Interrupt;

/// <summary>Runs the event loop's errands: a message to each actor concerned, and the loop goes on when all have answered.</summary>
internal sealed class ClockActor(
    EventLoop loop,
    IEnumerator<ClockRequest> errands,
    IController controller,
    TaskCompletionSource finished
) : UntypedActor
{
    private const string ControllerName = "The controller";
    private readonly Dictionary<Device, IActorRef> _actors = [];
    private ClockRequest? _errand;
    private int _awaited;

    protected override void PreStart() => Self.Tell(errands);

    protected override void PostStop() =>
        finished.TrySetException(new OutsideFailureException("The simulation stopped before the end of the run."));

    protected override void OnReceive(object message)
    {
        try
        {
            switch (message, _errand)
            {
                case (_, _) when finished.Task.IsCompleted:
                    return;
                case (Interrupt, _):
                    finished.TrySetException(new InterruptedException(loop.SoFar()));
                    return;
                case (ActorFailure failed, _):
                    Fail(failed);
                    return;
                case (StepReply answer, DeviceExchange exchange):
                    exchange.Readings[answer.Slot] = answer.Reading;
                    if (answer.Reading.IsGone)
                        _actors.Remove(exchange.Devices[answer.Slot]);
                    if (--_awaited > 0)
                        return;
                    break;
                case (Decision decision, ControllerCall consultation):
                    consultation.Decision = decision;
                    break;
            }

            Continue();
        }
        catch (Exception exception)
        {
            Fail(
                new(_errand is ControllerCall ? ControllerName : "The simulation", _errand?.Now ?? default, exception)
            );
        }
    }

    private void Continue()
    {
        while (!finished.Task.IsCompleted && errands.MoveNext())
        {
            _errand = errands.Current;
            if (_errand is DeviceExchange exchange)
            {
                _awaited = exchange.Devices.Count;
                foreach (var (slot, device) in exchange.Devices.Index())
                    ActorOf(device).Tell(new StepRequest(slot, exchange.InstructionFor(device)));
                return;
            }

            if (_errand is WallClockWait wait)
            {
                if (wait.Until.IsCompletedSuccessfully)
                    continue;
                wait.Until.PipeTo(Self, success: () => wait, failure: _ => new Interrupt());
                return;
            }

            var consultation = (ControllerCall)_errand;
            var decision = controller.DecideAsync(consultation.Observation);
            if (!decision.IsCompletedSuccessfully)
            {
                decision
                    .AsTask()
                    .PipeTo(Self, failure: exception => new ActorFailure(ControllerName, consultation.Now, exception));
                return;
            }

            consultation.Decision = decision.Result;
        }

        finished.TrySetResult();
    }

    private static Exception Innermost(Exception exception) =>
        exception is AggregateException { InnerException: { } inner } ? Innermost(inner) : exception;

    private IActorRef ActorOf(Device device) =>
        _actors.TryGetValue(device, out var actor)
            ? actor
            : _actors[device] = Context.ActorOf(ActorProducer.PropsOf(() => new AssetActor(device.Id, device.Physics)));

    private void Fail(ActorFailure failed)
    {
        finished.TrySetException(
            new OutsideFailureException(
                $"{failed.Who} failed at {Text.Utc(failed.When)}: {Innermost(failed.Cause).Message}",
                failed.Cause
            )
        );
        Context.Stop(Self);
    }
}
