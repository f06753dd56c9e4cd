namespace Ponder.Tests.Properties.Reference;

/// <summary>A basic policy, which prints as Ponder text. An element that is null is left out.</summary>
internal sealed record Law(string Kind, string Name)
{
    public Area Subject { get; init; }

    public Area Target { get; init; }

    public Act[] Actions { get; init; }

    public Term When { get; init; }

    /// <summary>The authorization that a delegation policy is about.</summary>
    public Law Basis { get; init; }

    public Area Grantee { get; init; }

    public int? ValidHours { get; init; }

    /// <summary>What <c>valid</c> asks besides the hours.</summary>
    public Term ValidWhile { get; init; }

    public int Hops { get; init; } = 1;

    /// <summary>A file with each policy inside the groups that its name has.</summary>
    public static string Print(IEnumerable<Law> laws, int depth = 1) => string.Concat(laws
        .GroupBy(law => law.Name.Split('/')[depth])
        .Select(part => part.First().Name.Split('/').Length == depth + 1 ? $"{part.Single()}\n" : $"inst group {part.Key} {{\n{Print(part, depth + 1)}}}\n"));

    public Act Listing(string action) => (Actions ?? Basis.Actions).SingleOrDefault(act => act.Name == action || act.Name == "*");

    public override string ToString() => $"inst {Kind} {(Basis is null ? "" : $"({Basis.Name}) ")}{Name.Split('/')[^1]} {{ "
        + Element("subject", Subject)
        + Element("grantee", Grantee)
        + Element("target", Target)
        + Element("action", Actions is null ? null : string.Join<Act>(", ", Actions))
        + Element("when", When)
        + Element("valid", ValidHours is null ? ValidWhile : $"time.duration({ValidHours}){(ValidWhile is null ? "" : $" and {ValidWhile}")}")
        + Element("hops", Hops == 1 ? null : Hops)
        + "}";

    private static string Element(string keyword, object value) => value is null ? "" : $"{keyword} {value}; ";
}

/// <summary>An action of a policy. With <paramref name="OnlyFor"/> it matches only calls that have that policy's path as an argument.</summary>
internal sealed record Act(string Name, bool NamesAmount = false, string OnlyFor = null, params Block[] Filters)
{
    public override string ToString() =>
        $"{Name}{(Name == "*" ? "" : $"({string.Join(", ", new[] { NamesAmount ? "amount" : null, OnlyFor }.OfType<string>())})")} {string.Join<Block>(' ', Filters)}";
}

internal sealed record Block(Term If, bool IfReadsResult, params Edit[] Edits)
{
    public override string ToString() => $"{(If is null ? "" : $"if ({If}) ")}{{ {string.Join<Edit>(' ', Edits)} }}";
}

internal enum EditKind
{
    Argument,
    Result,
    Field,
    EachField,
}

internal sealed record Edit(EditKind Kind, string Name, Term Value)
{
    public override string ToString() => Kind switch
    {
        EditKind.Argument => $"in {Name} = {Value};",
        EditKind.Result => $"result = {Value};",
        EditKind.Field => $"result.{Name} = {Value};",
        _ => $"result->each(r | r.{Name} = {Value});",
    };
}
