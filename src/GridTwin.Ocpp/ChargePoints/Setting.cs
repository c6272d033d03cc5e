namespace GridTwin.Ocpp;

/// <summary>The data types of OCPP 2.0.1's variables.</summary>
internal enum SettingType
{
    Integer,
    Boolean,
    Text,
    MemberList,
}

/// <summary>One item of a charge point's configuration, with its name in each version that has it.</summary>
/// <param name="Key">In OCPP 1.6.</param>
/// <param name="Variable">In OCPP 2.0.1, as <c>Component/Variable</c> or <c>Component/Variable/Instance</c>.</param>
/// <param name="Type">What it holds. A writable list holds measurands.</param>
/// <param name="Initial">Gives its value at the start of a run.</param>
internal sealed record Setting(string? Key, string? Variable, SettingType Type, Func<Charger, string> Initial)
{
    public static readonly Setting HeartbeatInterval = Writable(
        "HeartbeatInterval",
        "OCPPCommCtrlr/HeartbeatInterval",
        300
    );
    public static readonly Setting SampleInterval = Writable(
        "MeterValueSampleInterval",
        "SampledDataCtrlr/TxUpdatedInterval",
        60
    );
    public static readonly Setting SampledData = Measurands(
        "MeterValuesSampledData",
        "SampledDataCtrlr/TxUpdatedMeasurands"
    );
    public static readonly Setting AlignedInterval = Writable(
        "ClockAlignedDataInterval",
        "AlignedDataCtrlr/Interval",
        0
    );
    public static readonly Setting AlignedData = Measurands("MeterValuesAlignedData", "AlignedDataCtrlr/Measurands");
    public static readonly Setting ConnectionTimeOut = Writable("ConnectionTimeOut", "TxCtrlr/EVConnectionTimeOut", 60);
    public static readonly Setting StartsOffline = Writable(
        "AllowOfflineTxForUnknownId",
        "AuthCtrlr/OfflineTxForUnknownIdEnabled",
        true
    );
    public static readonly Setting StopsOnInvalidId = Writable(
        "StopTransactionOnInvalidId",
        "TxCtrlr/StopTxOnInvalidId",
        true
    );
    public static readonly Setting MessageAttempts = Writable(
        "TransactionMessageAttempts",
        "OCPPCommCtrlr/MessageAttempts/TransactionEvent",
        3
    );
    public static readonly Setting RetryInterval = Writable(
        "TransactionMessageRetryInterval",
        "OCPPCommCtrlr/MessageAttemptInterval/TransactionEvent",
        10
    );

    public static IReadOnlyList<Setting> All { get; } =
    [
        HeartbeatInterval,
        SampleInterval,
        SampledData,
        AlignedInterval,
        AlignedData,
        ConnectionTimeOut,
        StartsOffline,
        StopsOnInvalidId,
        MessageAttempts,
        RetryInterval,
        Fixed("AuthorizeRemoteTxRequests", "AuthCtrlr/AuthorizeRemoteStart", false),
        Fixed("LocalAuthorizeOffline", "AuthCtrlr/LocalAuthorizeOffline", false),
        Fixed("LocalPreAuthorize", "AuthCtrlr/LocalPreAuthorize", false),
        Fixed("StopTransactionOnEVSideDisconnect", "TxCtrlr/StopTxOnEVSideDisconnect", true),
        Fixed("UnlockConnectorOnEVSideDisconnect", "OCPPCommCtrlr/UnlockOnEVSideDisconnect", true),
        Fixed("ResetRetries", "OCPPCommCtrlr/ResetRetries", 0),
        Fixed("StopTxnSampledData", null, ""),
        Fixed("StopTxnAlignedData", null, ""),
        Fixed("GetConfigurationMaxKeys", null, 100),
        Fixed("NumberOfConnectors", null, 1),
        Fixed("SupportedFeatureProfiles", null, "Core,SmartCharging,RemoteTrigger"),
        Fixed("ChargeProfileMaxStackLevel", "SmartChargingCtrlr/ProfileStackLevel", ProfileRules.MaxStackLevel),
        Fixed("ChargingScheduleMaxPeriods", "SmartChargingCtrlr/PeriodsPerSchedule", ProfileRules.MaxPeriods),
        Fixed("MaxChargingProfilesInstalled", null, ProfileRules.MaxProfiles),
        Fixed("ChargingScheduleAllowedChargingRateUnit", null, "Current,Power"),
        Fixed(null, "SmartChargingCtrlr/RateUnit", "A,W"),
        Fixed(null, "SmartChargingCtrlr/Enabled", true),
        Fixed(null, "SmartChargingCtrlr/Available", true),
        Fixed(null, "SmartChargingCtrlr/ACPhaseSwitchingSupported", false),
        Fixed(null, "TxCtrlr/TxStartPoint", "PowerPathClosed"),
        Fixed(null, "TxCtrlr/TxStopPoint", "PowerPathClosed"),
        new("ConnectorSwitch3to1PhaseSupported", "SmartChargingCtrlr/Phases3to1", SettingType.Boolean, charger =>
            TextOf(charger.Station?.SwitchPause is not null)
        ),
        new("ConnectorPhaseRotation", null, SettingType.Text, charger => $"0.RST,1.{charger.PhaseRotation}"),
        new(null, "ChargingStation/PhaseRotation", SettingType.Text, charger => charger.PhaseRotation),
        new(null, "ChargingStation/SupplyPhases", SettingType.Integer, charger => TextOf(charger.Phases)),
    ];

    public bool IsWritable { get; private init; }

    public static string TextOf(object value) => value is bool flag ? (flag ? "true" : "false") : $"{value}";

    private static Setting Fixed(string? key, string? variable, object value)
    {
        var type = value switch
        {
            int => SettingType.Integer,
            bool => SettingType.Boolean,
            _ => SettingType.Text,
        };
        return new Setting(key, variable, type, _ => TextOf(value));
    }

    private static Setting Writable(string key, string variable, object value) =>
        Fixed(key, variable, value) with
        {
            IsWritable = true,
        };

    private static Setting Measurands(string key, string variable) =>
        new(key, variable, SettingType.MemberList, charger => string.Join(',', MeterSample.MeasurandsOf(charger)))
        {
            IsWritable = true,
        };
}
