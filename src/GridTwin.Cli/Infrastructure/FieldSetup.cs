using System.CommandLine;
using System.Net.Sockets;
using GridTwin.Control;
using GridTwin.Ocpp;
using GridTwin.Reporting;
using GridTwin.Studies;

namespace GridTwin.Cli;

/// <summary>
/// A command's controllers, with what connects them to real equipment: OCPP backends, the log of their messages, and
/// the Modbus server. Every option is checked before anything connects or listens.
/// </summary>
internal sealed class FieldSetup : IDisposable
{
    private readonly Invocation _call;
    private readonly Secrets _secrets = new(Environment.GetEnvironmentVariables());
    private readonly ModbusServer? _server;

    private FieldSetup(Invocation call, IReadOnlyList<string> names, IEnumerable<Option> needBackend, bool keepsLog)
    {
        _call = call;
        var backends = names
            .Where(Controllers.IsBackend)
            .ToDictionary(name => name, name => BackendOptions.ReadSettings(call.Arguments, name));
        HasBackend = backends.Count > 0;
        if (HasBackend)
            CheckForBackends(backends.Values);
        else
            Refuse(needBackend, "It applies only to an OCPP backend.", "Drop it, or give --controller a ws:// URL.");

        var others = names.Except(backends.Keys).ToDictionary(name => name, call.CreateController);
        _server = StartMeters();
        Log = HasBackend && keepsLog ? new MessageLog(_secrets) : null;
        All = [.. names.Select(name => others.GetValueOrDefault(name) ?? ControllerFor(name, backends[name]))];
    }

    /// <summary>In the order of their names.</summary>
    public List<NamedController> All { get; }

    public bool HasBackend { get; }

    public MessageLog? Log { get; }

    public SiteMeters? Meters => _server?.Meters;

    public static FieldSetup ForRun(Invocation call, string name) =>
        new(call, [name], BackendOptions.OfOcpp, keepsLog: true);

    public static FieldSetup ForCampaign(Invocation call, IEnumerable<string> names) =>
        new(call, [.. names.Distinct()], BackendOptions.OfCampaign, keepsLog: false);

    /// <summary>A backend knows each charge point only once, so its runs cannot go side by side.</summary>
    public RunPool CreateRunPool() => HasBackend ? new RunPool(count: 1) : _call.CreateRunPool();

    /// <summary>Refuses those of the options that the user gave.</summary>
    public void Refuse(IEnumerable<Option> options, string cause, string fix)
    {
        if (options.FirstOrDefault(option => _call.WordsFor(option).Any()) is { } given)
            throw InputError.About(given, cause, fix);
    }

    public void Dispose()
    {
        _server?.Dispose();
        Log?.Dispose();
    }

    private void CheckForBackends(IEnumerable<BackendSettings> backends)
    {
        var site = _call.Loaded.Twin.Expected;
        var option = SharedOptions.Controller.Name;
        Backend.RequireChargePoints(site, InputError.LocationOf(option));
        Refuse(
            [SharedOptions.Fallback],
            "Charge points that lose their backend keep to their profiles, so no other controller can take over.",
            "Drop the option."
        );
        Refuse(
            [ClusterOptions.Listen],
            "An OCPP backend takes one run at a time, from this machine.",
            "Drop the option."
        );

        var terminal = _call.Terminal;
        terminal.Progress(BackendFindings.DoesNotRepeat);
        if (_secrets.HasAny && backends.Any(each => !each.Url.IsLoopback && each.Url.Scheme == Uri.UriSchemeWs))
            terminal.Warn(option, "Over ws, the passwords cross the network unencrypted.", "Use wss.");

        var beyondReach = site.Assets.Where(asset => asset is Battery or Vehicle or Generator or Hydrogen).ToList();
        if (beyondReach.Count > 0)
        {
            var ids = string.Join(", ", beyondReach.Select(asset => asset.Id));
            terminal.Warn(
                option,
                $"An OCPP backend commands only car parks, and not {ids}.",
                "Fleet vehicles charge at full power, and storage and generators stay idle."
            );
        }
    }

    private NamedController ControllerFor(string name, BackendSettings settings)
    {
        var backend = new Backend(settings, _secrets)
        {
            Log = Log,
            Meters = Meters,
            Warned = text => _call.Terminal.Progress($"backend: warning: {text}"),
        };
        return new NamedController(name, backend.Factory, new ControllerOptions(name, _call.Solver), Plan: null);
    }

    private ModbusServer? StartMeters()
    {
        if (BackendOptions.ReadModbusAddress(_call.Arguments) is not { } address)
            return null;

        var site = _call.Loaded.Twin.Expected;
        if (site.Grid is null)
        {
            throw InputError.About(
                BackendOptions.Modbus,
                "The twin has no grid connection to meter.",
                "Drop the option."
            );
        }

        try
        {
            var server = new ModbusServer(address, new SiteMeters(site));
            var units = server.Meters.AssetIds.Select((id, index) => $"unit {index + 1} is {id}");
            _call.Terminal.Progress($"Modbus: {server.Address}, where {string.Join(", ", units)}");
            return server;
        }
        catch (SocketException exception)
        {
            throw InputError.About(
                BackendOptions.Modbus,
                $"Nothing can listen at {address}: {exception.Message}.",
                "Choose a free port above 1023, and an address of this machine."
            );
        }
    }
}
