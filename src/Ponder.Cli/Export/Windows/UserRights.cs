namespace Ponder.Cli.Export.Windows;

internal static class UserRights
{
    /// <summary>The rights that MS-GPSB lists, without the five that deny: a prohibition is an <c>auth-</c>.</summary>
    public static readonly string[] All =
    [
        "SeAssignPrimaryTokenPrivilege", "SeAuditPrivilege", "SeBackupPrivilege", "SeBatchLogonRight", "SeChangeNotifyPrivilege", "SeCreateGlobalPrivilege",
        "SeCreatePagefilePrivilege", "SeCreatePermanentPrivilege", "SeCreateSymbolicLinkPrivilege", "SeCreateTokenPrivilege", "SeDebugPrivilege",
        "SeEnableDelegationPrivilege", "SeImpersonatePrivilege", "SeIncreaseBasePriorityPrivilege", "SeIncreaseQuotaPrivilege", "SeIncreaseWorkingSetPrivilege",
        "SeInteractiveLogonRight", "SeLoadDriverPrivilege", "SeLockMemoryPrivilege", "SeMachineAccountPrivilege", "SeManageVolumePrivilege", "SeNetworkLogonRight",
        "SeProfileSingleProcessPrivilege", "SeRelabelPrivilege", "SeRemoteInteractiveLogonRight", "SeRemoteShutdownPrivilege", "SeRestorePrivilege",
        "SeSecurityPrivilege", "SeServiceLogonRight", "SeShutdownPrivilege", "SeSyncAgentPrivilege", "SeSystemEnvironmentPrivilege", "SeSystemProfilePrivilege",
        "SeSystemtimePrivilege", "SeTakeOwnershipPrivilege", "SeTcbPrivilege", "SeTimeZonePrivilege", "SeTrustedCredManAccessPrivilege", "SeUndockPrivilege",
    ];

    /// <summary>Whether a right, or membership of the group with that identifier, allows an action on a file whatever the file's permissions say.</summary>
    public static bool Overrides(string rightOrGroup, string fileAction) => rightOrGroup switch
    {
        "SeBackupPrivilege" => fileAction == "read",
        "SeRestorePrivilege" or "SeTakeOwnershipPrivilege" => true,

        // Administrators and Backup Operators start out with those rights.
        "S-1-5-32-544" or "S-1-5-32-551" => true,
        _ => false,
    };
}
