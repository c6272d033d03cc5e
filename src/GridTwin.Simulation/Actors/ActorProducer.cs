using Akka.Actor;

namespace GridTwin.Simulation;

/// <summary>
/// Creates an actor by a plain call. Akka's own way, by reflection, takes longer than all of a car's physics.
/// </summary>
internal sealed class ActorProducer(Type type, Func<ActorBase> create) : IIndirectActorProducer
{
    public Type ActorType => type;

    public static Props PropsOf<T>(Func<T> create)
        where T : ActorBase
    {
        var producer = new ActorProducer(typeof(T), create);
        return Props.CreateBy(producer).WithDispatcher(ActorSystems.Dispatcher);
    }

    public ActorBase Produce() => create();

    public void Release(ActorBase actor) { }
}
