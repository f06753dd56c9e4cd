using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Writes a refusal's problem details. They are the same for every request, unless the application has a service that writes them.</summary>
internal sealed class ProblemBodies(IOptions<JsonOptions> json)
{
    private byte[]? _forbidden;
    private byte[]? _notFound;

    public Task WriteAsync(HttpContext http, bool isNotFound)
    {
        var status = isNotFound ? StatusCodes.Status404NotFound : StatusCodes.Status403Forbidden;
        if (http.RequestServices.GetService<IProblemDetailsService>() is not null)
        {
            return TypedResults.Problem(statusCode: status).ExecuteAsync(http);
        }

        var body = (isNotFound ? ref _notFound : ref _forbidden) ??= Serialize(status);
        var response = http.Response;
        (response.StatusCode, response.ContentType, response.ContentLength) = (status, "application/problem+json", body.Length);
        return response.Body.WriteAsync(body).AsTask();
    }

    private byte[] Serialize(int status) =>
        JsonSerializer.SerializeToUtf8Bytes(TypedResults.Problem(statusCode: status).ProblemDetails, json.Value.SerializerOptions.GetTypeInfo(typeof(Microsoft.AspNetCore.Mvc.ProblemDetails)));
}
