using Akka.Actor;

namespace GridTwin.Simulation;

/// <summary>Makes an actor by a plain call. Akka's own way, by reflection, takes longer than all of a car's physics.</summary>
internal sealed class ActorProducer(Type type, Func<ActorBase> make) : IIndirectActorProducer
{
    public Type ActorType => type;

    public static Props PropsOf<T>(Func<T> make)
        where T : ActorBase => Props.CreateBy(new ActorProducer(typeof(T), make)).WithDispatcher(Simulator.Dispatcher);

    public ActorBase Produce() => make();

    public void Release(ActorBase actor) { }
}
