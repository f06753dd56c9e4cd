using Ponder;

namespace Clinic;

/// <summary>Carries out the obligation: its public methods are the actions of the objects in <c>/agents</c>.</summary>
internal sealed class Watchman(IAdministrator administrator)
{
    public Task LockOutAsync(string userId, CancellationToken cancellation) => administrator.AddMemberAsync(new("User", userId), Locks.Domain, cancellation);
}

internal static class Locks
{
    public const string Domain = "/locked";

    public static void MapLocks(this IEndpointRouteBuilder app) => app.MapDelete("/locks/{user}", UnlockAsync).RequirePonder("unlock", "User:{user}");

    private static async Task<IResult> UnlockAsync(string user, IAdministrator administrator, CancellationToken cancellation)
    {
        await administrator.RemoveMemberAsync(new("User", user), Domain, cancellation);
        return Results.NoContent();
    }
}
