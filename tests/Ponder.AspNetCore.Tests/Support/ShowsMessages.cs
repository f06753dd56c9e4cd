using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace Ponder.AspNetCore.Tests.Support;

/// <summary>The catch-all exception filter that many applications have.</summary>
internal sealed class ShowsMessages : IExceptionFilter
{
    public void OnException(ExceptionContext context) => context.Result = new BadRequestObjectResult(context.Exception.Message);
}
