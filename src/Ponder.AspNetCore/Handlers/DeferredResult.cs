using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace Ponder.AspNetCore.Handlers;

/// <summary>A response, in the form that both minimal APIs and MVC can run.</summary>
internal sealed class DeferredResult(RequestDelegate respond) : IResult, IActionResult
{
    public Task ExecuteAsync(HttpContext httpContext) => respond(httpContext);

    public Task ExecuteResultAsync(ActionContext context) => respond(context.HttpContext);
}
