using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Constraints;
using Microsoft.AspNetCore.Routing.Patterns;
using Ponder.AspNetCore.Targets;
using Ponder.Values;

namespace Ponder.AspNetCore.Calls;

/// <summary>A parameter of an endpoint's route, with the type that its constraint gives it.</summary>
internal sealed record RouteValue(string Name, Type Type)
{
    public string Key { get; } = Names.Key(Name);

    public static RouteValue[] AllOf(Endpoint? endpoint) =>
        [.. (endpoint as RouteEndpoint)?.RoutePattern.Parameters.Select(parameter => new RouteValue(parameter.Name, TypeOf(parameter))) ?? []];

    public static string? TextOf(HttpContext? http, string name) =>
        http?.Request.RouteValues[name] is { } value && (value as string ?? Convert.ToString(value, CultureInfo.InvariantCulture)) is { Length: > 0 } text ? text : null;

    public Value Read(HttpContext? http) => TextOf(http, Name) is { } text ? Keys.Parse(text, Type) : Value.Missing;

    private static Type TypeOf(RoutePatternParameterPart parameter) => parameter.ParameterPolicies.Select(TypeOf).FirstOrDefault(type => type is not null) ?? typeof(string);

    private static Type? TypeOf(RoutePatternParameterPolicyReference constraint) => (constraint.Content?.Split('(')[0].ToUpperInvariant(), constraint.ParameterPolicy) switch
    {
        ("INT" or "LONG" or "MIN" or "MAX" or "RANGE", _) or (_, IntRouteConstraint or LongRouteConstraint) => typeof(long),
        ("GUID", _) or (_, GuidRouteConstraint) => typeof(Guid),
        _ => null,
    };
}
