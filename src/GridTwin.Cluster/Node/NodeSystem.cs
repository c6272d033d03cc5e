using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;

namespace GridTwin.Cluster;

/// <summary>The actor system through which a coordinator or a worker is part of the cluster. Runs are played in other systems, which have no network.</summary>
internal static class NodeSystem
{
    public const string CoordinatorName = "coordinator";

    private const string Name = "gridtwin";

    public static Address AddressOf(Endpoint endpoint, Tls? tls) =>
        new(tls is null ? "akka.tcp" : "akka.ssl.tcp", Name, endpoint.Host, endpoint.Port);

    public static void RequireTls(Endpoint endpoint, Tls? tls, string option)
    {
        if (tls is null && !endpoint.IsLoopback)
        {
            throw new InputException(
                new(option, 0),
                $"{endpoint.Host} is not loopback, and any other address needs mutual TLS.",
                "Add --tls-cert, --tls-key and --tls-ca."
            );
        }
    }

    public static ActorSystem Start(Endpoint endpoint, Tls? tls)
    {
        // Akka's own serializers that build types by name are replaced, and no peer may deploy, watch or stop an actor.
        var wire = $"\"{typeof(WireSerializer).AssemblyQualifiedName}\"";
        var config = ConfigurationFactory.ParseString(
            $$"""
            akka {
              loglevel = OFF
              stdout-loglevel = OFF
              log-dead-letters = off
              coordinated-shutdown { run-by-clr-shutdown-hook = off, run-by-actor-system-terminate = off }
              actor {
                provider = cluster
                serializers {
                  {{string.Join(
                '\n',
                ((string[])["json", "proto", "daemon-create", "akka-misc", "akka-system-msg"]).Select(alias =>
                    $"{alias} = {wire}"
                )
            )}}
                }
              }
              remote {
                untrusted-mode = on
                trusted-selection-paths = ["/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver", "/user/{{CoordinatorName}}"]
                retry-gate-closed-for = 1s
                flush-wait-on-shutdown = 500ms
                dot-netty.tcp { hostname = "{{endpoint.Host}}", port = {{endpoint.Port}}, enable-ssl = {{(
                tls is null ? "off" : "on"
            )}}, maximum-frame-size = 2000000b, batching.enabled = off }
              }
              cluster {
                downing-provider-class = ""
                seed-node-timeout = 1s
                failure-detector.acceptable-heartbeat-pause = 5s
              }
            }
            """
        );
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));
        try
        {
            return ActorSystem.Create(Name, tls is null ? setup : setup.And(tls.ToSetup()));
        }
        catch (Exception exception)
        {
            throw new OutsideFailureException(
                $"Could not listen on {endpoint}: {exception.GetBaseException().Message.TrimEnd('.')}. Check that the name is this machine's, and that the port is free.",
                exception
            );
        }
    }
}
