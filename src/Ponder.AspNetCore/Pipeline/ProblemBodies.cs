using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using ProblemDetails = Microsoft.AspNetCore.Mvc.ProblemDetails;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Writes a refusal's problem details. They are the same for every request, unless the application has a service or a converter that writes them.</summary>
internal sealed class ProblemBodies(IOptions<JsonOptions> json)
{
    private byte[]? _forbidden;
    private byte[]? _notFound;
    private bool? _isJsonStandard;

    public Task WriteAsync(HttpContext http, bool isNotFound)
    {
        var status = isNotFound ? StatusCodes.Status404NotFound : StatusCodes.Status403Forbidden;
        if (!(_isJsonStandard ??= IsStandard(json.Value.SerializerOptions)) || http.RequestServices.GetService<IProblemDetailsService>() is not null)
        {
            return TypedResults.Problem(statusCode: status).ExecuteAsync(http);
        }

        var body = (isNotFound ? ref _notFound : ref _forbidden) ??= Serialize(status);
        var response = http.Response;
        (response.StatusCode, response.ContentType, response.ContentLength) = (status, "application/problem+json", body.Length);
        return response.Body.WriteAsync(body).AsTask();
    }

    // The application's own code may add what belongs to one request, such as a trace id.
    private static bool IsStandard(JsonSerializerOptions options) =>
        !options.Converters.Any(converter => converter.CanConvert(typeof(ProblemDetails)))
        && options.TypeInfoResolverChain.All(resolver => resolver is JsonSerializerContext
            || (resolver is DefaultJsonTypeInfoResolver { Modifiers.Count: 0 } && resolver.GetType() == typeof(DefaultJsonTypeInfoResolver)));

    private byte[] Serialize(int status) =>
        JsonSerializer.SerializeToUtf8Bytes(TypedResults.Problem(statusCode: status).ProblemDetails, json.Value.SerializerOptions.GetTypeInfo(typeof(ProblemDetails)));
}
