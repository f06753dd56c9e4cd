using Ponder.Values;

namespace Ponder.AspNetCore.Targets;

/// <summary>A target as a requirement writes it: <c>Type:id</c> and perhaps a domain, where the id and each segment is literal or one <c>{name}</c>.</summary>
internal sealed class TargetTemplate
{
    private readonly string[] _parts;
    private readonly DomainPath[]? _fixedDomains;

    /// <exception cref="FormatException">The target or the domain is malformed.</exception>
    public TargetTemplate(string target, string? domain)
    {
        if (!ObjectRef.TryParse(target, out var reference) || reference.Type.AsSpan().ContainsAny('{', '}'))
        {
            throw new FormatException($"'{target}' does not name a target: write Type:id or Type:{{name}}.");
        }

        var path = DomainPath.Root;
        if (domain is not null && !DomainPath.TryParse(domain, out path, out var problem))
        {
            throw new FormatException(problem);
        }

        Type = reference.Type;
        _parts = [reference.Id, .. path.Segments()];
        if (Array.Find(_parts, part => (IsPlaceholder(part) ? part.AsSpan(1..^1) : part).ContainsAny('{', '}')) is { } mixed)
        {
            throw new FormatException($"'{mixed}' mixes text and placeholders: an id or a segment is literal, or one whole {{name}}. A resolver can build anything else.");
        }

        Names = [.. _parts.Where(IsPlaceholder).Select(part => part[1..^1])];
        _fixedDomains = path.IsRoot ? [] : _parts.Skip(1).Any(IsPlaceholder) ? null : [path];
    }

    public string Type { get; }

    /// <summary>Whether the id is a placeholder, which is then the first.</summary>
    public bool TakesId => IsPlaceholder(_parts[0]);

    /// <summary>The placeholders, in written order.</summary>
    public string[] Names { get; }

    /// <param name="values">One for each of <see cref="Names"/>.</param>
    public string IdOf(string[] values) => TakesId ? values[0] : _parts[0];

    /// <param name="values">One for each of <see cref="Names"/>.</param>
    public PonderObject Fill(string[] values) => new(new(Type, IdOf(values)), _fixedDomains ?? [DomainOf(values)], AttributeBag.Empty);

    private static bool IsPlaceholder(string part) => part is ['{', _, .., '}'];

    private DomainPath DomainOf(string[] values)
    {
        var next = TakesId ? 1 : 0;
        var domain = DomainPath.Root;
        foreach (var segment in _parts.AsSpan(1))
        {
            domain = domain.Child(IsPlaceholder(segment) ? values[next++] : segment);
        }

        return domain;
    }
}
