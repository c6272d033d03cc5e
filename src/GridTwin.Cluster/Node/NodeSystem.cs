using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;

namespace GridTwin.Cluster;

/// <summary>
/// The actor system that makes a coordinator or a worker part of the cluster. Runs are played in other actor systems,
/// which have no network.
/// </summary>
internal static class NodeSystem
{
    public const string CoordinatorName = "coordinator";

    private const string SystemName = "gridtwin";

    public static Address AddressOf(Endpoint endpoint, Tls? tls)
    {
        var protocol = tls is null ? "akka.tcp" : "akka.ssl.tcp";
        return new Address(protocol, SystemName, endpoint.Host, endpoint.Port);
    }

    /// <summary>Refuses an endpoint beyond loopback that has no TLS. The error names the option.</summary>
    public static void RequireTls(Endpoint endpoint, Tls? tls, string option)
    {
        if (tls is null && !endpoint.IsLoopback)
        {
            throw new InputException(
                new SourceLocation(option, Line: 0),
                $"{endpoint.Host} is not loopback, and any other address needs mutual TLS.",
                "Add --tls-cert, --tls-key and --tls-ca."
            );
        }
    }

    public static ActorSystem Start(Endpoint endpoint, Tls? tls)
    {
        var config = ConfigFor(endpoint, usesTls: tls is not null);
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));
        try
        {
            return ActorSystem.Create(SystemName, tls is null ? setup : setup.And(tls.ToSetup()));
        }
        catch (Exception exception)
        {
            var reason = exception.GetBaseException().Message.TrimEnd('.');
            throw new OutsideFailureException(
                $"Could not listen on {endpoint}: {reason}. "
                    + "Check that the host name belongs to this machine, and that the port is free.",
                exception
            );
        }
    }

    // Akka's own serializers can build any type from its name, so they are all replaced. Untrusted mode keeps a peer
    // from deploying, watching or stopping an actor.
    private static Config ConfigFor(Endpoint endpoint, bool usesTls)
    {
        var serializer = typeof(WireSerializer).AssemblyQualifiedName;
        var enableSsl = usesTls ? "on" : "off";
        return ConfigurationFactory.ParseString(
            $$"""
            akka {
              loglevel = OFF
              stdout-loglevel = OFF
              log-dead-letters = off
              coordinated-shutdown {
                run-by-clr-shutdown-hook = off
                run-by-actor-system-terminate = off
              }
              actor {
                provider = cluster
                serializers {
                  json = "{{serializer}}"
                  proto = "{{serializer}}"
                  daemon-create = "{{serializer}}"
                  akka-misc = "{{serializer}}"
                  akka-system-msg = "{{serializer}}"
                }
              }
              remote {
                untrusted-mode = on
                trusted-selection-paths = [
                  "/system/cluster/core/daemon",
                  "/system/cluster/heartbeatReceiver",
                  "/user/{{CoordinatorName}}"
                ]
                retry-gate-closed-for = 1s
                flush-wait-on-shutdown = 500ms
                dot-netty.tcp {
                  hostname = "{{endpoint.Host}}"
                  port = {{endpoint.Port}}
                  enable-ssl = {{enableSsl}}
                  maximum-frame-size = 2000000b
                  batching.enabled = off
                }
              }
              cluster {
                downing-provider-class = ""
                seed-node-timeout = 1s
                failure-detector.acceptable-heartbeat-pause = 5s
              }
            }
            """
        );
    }
}
