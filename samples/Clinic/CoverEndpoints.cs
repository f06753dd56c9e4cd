using Ponder;

namespace Clinic;

/// <summary>A doctor's grants to locums. The <c>deleg+</c> policy says who may make one, so these need only a signed-in user.</summary>
internal static class CoverEndpoints
{
    public static void MapCover(this IEndpointRouteBuilder app)
    {
        var cover = app.MapGroup("/cover").RequireAuthorization();
        cover.MapGet("", (IDelegations delegations) => delegations.ListGiven(CurrentSubject.Value).Select(Show));
        cover.MapPost("", GrantAsync);
        cover.MapDelete("/{id}", RevokeAsync);
    }

    private static async Task<IResult> GrantAsync(NewCover cover, IDelegations delegations, CancellationToken cancellation)
    {
        if (string.IsNullOrEmpty(cover.Locum))
        {
            return Results.Problem("Name the locum.", statusCode: StatusCodes.Status400BadRequest);
        }

        try
        {
            var grant = await delegations.DelegateAsync("/cover", CurrentSubject.Value, new ObjectRef("User", cover.Locum), cancellationToken: cancellation);
            return Results.Created($"/cover/{grant.Id}", Show(grant));
        }
        catch (ChangeRefusedException)
        {
            return Results.Problem("Only a doctor can hand over, and only to a locum.", statusCode: StatusCodes.Status403Forbidden);
        }
    }

    private static async Task<IResult> RevokeAsync(Guid id, IDelegations delegations, CancellationToken cancellation)
    {
        try
        {
            return await delegations.RevokeAsync(id, CurrentSubject.Value, cancellation) ? Results.NoContent() : Results.NotFound();
        }
        catch (ChangeRefusedException)
        {
            return Results.Problem("Only the doctor who handed over can take that back.", statusCode: StatusCodes.Status403Forbidden);
        }
    }

    private static object Show(Grant grant) => new { grant.Id, Locum = grant.Grantee.Id, grant.ExpiresAt };

    private sealed record NewCover(string? Locum);
}
