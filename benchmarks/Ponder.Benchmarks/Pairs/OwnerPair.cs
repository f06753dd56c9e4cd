using System.Security.Claims;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.DependencyInjection;
using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Pairs;

/// <summary>"Only its owner may edit a document", as a policy and as an ASP.NET Core resource handler.</summary>
internal sealed class OwnerPair : Pair
{
    private readonly IAuthorizer _authorizer = new PonderBuilder()
        .AddPolicyText("inst auth+ own { subject s = /users; target t = /documents; action edit; when t.ownerId = s.id; }")
        .Describe<Document>(document => document.Id, "/documents")
        .Build().Authorizer;

    private readonly IAuthorizationService _service = new ServiceCollection()
        .AddLogging()
        .AddAuthorizationCore(options => options.AddPolicy("edit", policy => policy.AddRequirements(new IsOwner())))
        .AddSingleton<IAuthorizationHandler, OwnerHandler>()
        .BuildServiceProvider()
        .GetRequiredService<IAuthorizationService>();

    private readonly (PonderObject User, ClaimsPrincipal Principal, Document Document, bool IsPermitted)[] _requests = [.. Enumerable.Range(0, Batch).Select(i => (
        new PonderObject("User", RoleWorkload.Name("user", i)).In("/users"),
        new ClaimsPrincipal(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, RoleWorkload.Name("user", i))], "test")),
        new Document(i, RoleWorkload.Name("user", i + (i % 2))),
        i % 2 == 0))];

    public override int Baseline()
    {
        var wrong = 0;
        foreach (var (_, principal, document, isPermitted) in _requests)
        {
            wrong += _service.AuthorizeAsync(principal, document, "edit").GetAwaiter().GetResult().Succeeded == isPermitted ? 0 : 1;
        }

        return wrong;
    }

    public override int Ponder()
    {
        var wrong = 0;
        foreach (var (user, _, document, isPermitted) in _requests)
        {
            wrong += _authorizer.Check(user, "edit", document).IsPermitted == isPermitted ? 0 : 1;
        }

        return wrong;
    }

    private sealed record Document(int Id, string OwnerId);

    private sealed class IsOwner : IAuthorizationRequirement;

    private sealed class OwnerHandler : AuthorizationHandler<IsOwner, Document>
    {
        protected override Task HandleRequirementAsync(AuthorizationHandlerContext context, IsOwner requirement, Document resource)
        {
            if (context.User.FindFirstValue(ClaimTypes.NameIdentifier) == resource.OwnerId)
            {
                context.Succeed(requirement);
            }

            return Task.CompletedTask;
        }
    }
}
