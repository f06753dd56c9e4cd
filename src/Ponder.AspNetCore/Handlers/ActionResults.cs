using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Ponder.AspNetCore.Calls;

namespace Ponder.AspNetCore.Handlers;

/// <summary>Filters what a controller returns, in a copy. As for <see cref="HttpResults"/>, a result that is not the framework's own is refused.</summary>
internal static class ActionResults
{
    /// <exception cref="AccessDeniedException">The result is withheld.</exception>
    public static IActionResult? Filter(GuardedCall call, IActionResult? result) => result switch
    {
        null => null,
        _ when result.GetType().Assembly != typeof(ObjectResult).Assembly => throw ResultValues.Unfilterable(call, result),
        EmptyResult or StatusCodeResult or ForbidResult or ChallengeResult => result,
        ObjectResult valued => ResultValues.IsErrorMessage(valued.StatusCode, valued.Value) ? valued : Refill(call, valued),
        JsonResult json => ResultValues.IsErrorMessage(json.StatusCode, json.Value)
            ? json
            : new JsonResult(ResultValues.Filter(call, json.Value, typeof(object)), json.SerializerSettings) { ContentType = json.ContentType, StatusCode = json.StatusCode },

        // MVC wraps an IResult in a class that it does not publish.
        _ when result.GetType().GetProperty("Result")?.GetValue(result) is IResult inner => new DeferredResult(((IResult)HttpResults.Filter(call, inner)!).ExecuteAsync),
        _ => throw ResultValues.Unfilterable(call, result),
    };

    private static ObjectResult Refill(GuardedCall call, ObjectResult result)
    {
        var copy = (ObjectResult)MemberwiseClone(result);
        copy.Value = ResultValues.Filter(call, result.Value, result.DeclaredType ?? typeof(object));
        return copy;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern object MemberwiseClone(object original);
}
