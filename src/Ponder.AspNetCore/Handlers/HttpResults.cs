using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Ponder.AspNetCore.Calls;

namespace Ponder.AspNetCore.Handlers;

/// <summary>Filters what a minimal API returns. Only the framework's own results are known to write nothing but their value, so any other is refused.</summary>
internal abstract class HttpResults
{
    public const string WroteItself = "A filter on the result is owed, and the handler wrote to the response itself: return the value instead.";

    private static readonly ConcurrentDictionary<Type, HttpResults> ByValueType = new();

    /// <exception cref="AccessDeniedException">The result is withheld.</exception>
    public static object? Filter(GuardedCall call, object? result) => result switch
    {
        not IResult => ResultValues.Filter(call, result, typeof(object)),
        EmptyHttpResult => result,
        _ when result.GetType().Assembly != typeof(TypedResults).Assembly => throw ResultValues.Unfilterable(call, result),
        INestedHttpResult nested => Filter(call, nested.Result),
        IValueHttpResult valued when ResultValues.IsErrorMessage((result as IStatusCodeHttpResult)?.StatusCode, valued.Value) => result,
        IValueHttpResult when result.GetType().GenericTypeArguments is [var type] => Of(type).Refill(call, result),
        Ok or NoContent or Created or CreatedAtRoute or Accepted or AcceptedAtRoute or StatusCodeHttpResult => result,
        BadRequest or NotFound or Conflict or UnprocessableEntity or InternalServerError or UnauthorizedHttpResult or ForbidHttpResult or ChallengeHttpResult => result,
        _ => throw ResultValues.Unfilterable(call, result),
    };

    protected abstract IResult Refill(GuardedCall call, object result);

    private static HttpResults Of(Type valueType) =>
        ByValueType.GetOrAdd(valueType, static type => (HttpResults)Activator.CreateInstance(typeof(Holding<>).MakeGenericType(type))!);

    private sealed class Holding<T> : HttpResults
    {
        // The contract may leave members out, and the result does not publish it.
        private static readonly PropertyInfo? Contract = typeof(JsonHttpResult<T>).GetProperty(nameof(JsonTypeInfo), BindingFlags.NonPublic | BindingFlags.Public | BindingFlags.Instance);

        protected override IResult Refill(GuardedCall call, object result)
        {
            return result switch
            {
                Ok<T> ok => TypedResults.Ok(Filtered(ok.Value)),
                JsonHttpResult<T> json => Copy(json, Filtered(json.Value)) ?? throw ResultValues.Unfilterable(call, result),
                Created<T> created => TypedResults.Created(created.Location, Filtered(created.Value)),
                CreatedAtRoute<T> created => TypedResults.CreatedAtRoute(Filtered(created.Value), created.RouteName, created.RouteValues),
                Accepted<T> accepted => TypedResults.Accepted(accepted.Location, Filtered(accepted.Value)),
                AcceptedAtRoute<T> accepted => TypedResults.AcceptedAtRoute(Filtered(accepted.Value), accepted.RouteName, accepted.RouteValues),
                BadRequest<T> error => TypedResults.BadRequest(Filtered(error.Value)),
                NotFound<T> error => TypedResults.NotFound(Filtered(error.Value)),
                Conflict<T> error => TypedResults.Conflict(Filtered(error.Value)),
                UnprocessableEntity<T> error => TypedResults.UnprocessableEntity(Filtered(error.Value)),
                InternalServerError<T> error => TypedResults.InternalServerError(Filtered(error.Value)),
                _ => throw ResultValues.Unfilterable(call, result),
            };

            T? Filtered(T? value) => (T?)ResultValues.Filter(call, value, typeof(T));
        }

        private static JsonHttpResult<T>? Copy(JsonHttpResult<T> json, T? value)
        {
            var copy = TypedResults.Json(value, json.JsonSerializerOptions, json.ContentType, json.StatusCode);
            Contract?.SetValue(copy, Contract.GetValue(json));
            return Contract is null ? null : copy;
        }
    }
}
