using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Names in different spaces never clash: a policy may be called after the set that it governs.</summary>
internal enum NameSpace
{
    /// <summary>Constants, constraints and roles.</summary>
    Value,

    /// <summary>Constants again, by <see cref="Names.Key"/>, to find those that an action's or event's parameter would hide.</summary>
    ConstantKey,

    /// <summary>By <see cref="Names.Key"/>.</summary>
    Event,
    Type,
    Policy,
    Script,
}

/// <summary>The names declared at the top level, or in one layer of one instance.</summary>
internal sealed class NameTable(NameTable? outer, Instance? owner, Instantiation? instantiation)
{
    private Dictionary<string, Symbol>?[]? _spaces;

    /// <summary>The table around its text.</summary>
    public NameTable? Outer => outer;

    public Instance? Owner => owner;

    public Instantiation? Instantiation => instantiation;

    /// <summary>The layer of the type that this one extends.</summary>
    public NameTable? Base { get; set; }

    public ValueSymbol[] Parameters { get; set; } = [];

    public List<GroupImport>? Imports { get; set; }

    /// <summary>Some of its definitions could not be read, and that has been reported.</summary>
    public bool IsIncomplete { get; set; }

    public Symbol? Own(NameSpace space, string name) => _spaces?[(int)space] is { } names && names.TryGetValue(name, out var symbol) ? symbol : null;

    public Symbol? OwnOrInherited(NameSpace space, string name) => Own(space, name) ?? Base?.OwnOrInherited(space, name);

    public void Set(NameSpace space, string name, Symbol symbol) =>
        ((_spaces ??= new Dictionary<string, Symbol>?[(int)NameSpace.Script + 1])[(int)space] ??= [])[name] = symbol;

    public IEnumerable<Symbol> Symbols(NameSpace space) => (_spaces?[(int)space]?.Values ?? Enumerable.Empty<Symbol>()).Concat(Base?.Symbols(space) ?? []);

    public ValueSymbol? Parameter(string name)
    {
        foreach (var parameter in Parameters)
        {
            if (Names.HasKey(name, parameter.Key))
            {
                return parameter;
            }
        }

        return null;
    }

    /// <summary>The nearest <c>subject</c> or <c>target</c> parameter of the types around this text.</summary>
    public ValueSymbol? NearestParameter(ParameterKind kind)
    {
        foreach (var parameter in Parameters)
        {
            if (parameter.Kind == kind)
            {
                return parameter;
            }
        }

        return outer?.NearestParameter(kind);
    }
}

/// <summary>An <c>import</c> of a group, which is found on first use because the group may itself come from a type.</summary>
internal sealed class GroupImport(ReferenceSyntax name, NameTable table)
{
    public ReferenceSyntax Name => name;

    public NameTable Table => table;

    public Instance? Group { get; set; }

    /// <summary>A name was given up on because the group could not be found at the time.</summary>
    public bool WasMissed { get; set; }
}
