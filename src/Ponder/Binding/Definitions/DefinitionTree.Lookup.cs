using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

// What a name or a full name means.
internal sealed partial class DefinitionTree
{
    // The full names of the members that had syntax errors.
    private readonly HashSet<string> _unreadable = [];

    /// <summary>
    /// The nearest meaning of a name: in each table, a parameter, then a member, then an imported one.
    /// Null means undeclared; a broken symbol means that an error has been reported.
    /// </summary>
    public Symbol? Find(NameSpace space, string name, SourceSpan span, NameTable start)
    {
        var isIncomplete = false;
        for (var table = start; table is not null; table = table.Outer)
        {
            if ((ParameterIn(space, name, table) ?? table.OwnOrInherited(space, name)) is { } own)
            {
                return own;
            }

            for (var layer = table; layer is not null; layer = layer.Base)
            {
                isIncomplete |= layer.IsIncomplete;
                if (layer.Imports is not null && space is not (NameSpace.Policy or NameSpace.Script) && FindImported(space, name, span, layer, start) is { } imported)
                {
                    return imported;
                }
            }
        }

        return isIncomplete || (space is not (NameSpace.Policy or NameSpace.Script) && MissesImport(start)) ? ErrorSymbol.Instance : null;
    }

    /// <summary>The policy or script of that full name, with the same conventions as <see cref="Find"/>.</summary>
    public Symbol? FindByFullName(DomainPath path, NameTable from)
    {
        if ((from.Owner?.ProbeNames?.GetValueOrDefault(path.Text) ?? Registered(path)) is { } symbol)
        {
            return symbol;
        }

        // While the tree grows, the composites on the way may not have been expanded yet.
        var isIncomplete = _top.IsIncomplete;
        var prefix = DomainPath.Root;
        foreach (var segment in path.Segments())
        {
            prefix = prefix.Child(segment);
            isIncomplete |= _unreadable.Contains(prefix.Text);
            if (Registered(prefix) is Instance outer && prefix != path)
            {
                Expand(outer);
                isIncomplete |= outer.IsBroken;
            }
        }

        return Registered(path) ?? (isIncomplete ? ErrorSymbol.Instance : null);
    }

    public Symbol? Registered(DomainPath path) => _fullNames.TryGetValue(path.Text, out var symbol) ? symbol : null;

    /// <summary>A policy by its name or full name. It may be a parameter that stands for one.</summary>
    public Symbol? FindPolicy(ReferenceSyntax name, NameTable table) =>
        name.IsPath ? FindByFullName(DomainPath.Of(name.Segments), table) : Find(NameSpace.Policy, name.Text, name.Span, table);

    /// <summary>The names that a misspelt one may have been meant for.</summary>
    public static IEnumerable<string> Visible(NameSpace space, NameTable start)
    {
        for (var table = start; table is not null; table = table.Outer)
        {
            var groups = (table.Imports ?? []).Select(import => import.Group?.Layers).Where(layers => layers is [_, ..]);
            var symbols = table.Symbols(space).Concat(groups.SelectMany(layers => layers![0].Table.Symbols(space)));
            foreach (var symbol in space == NameSpace.Value ? symbols.Concat(table.Parameters) : symbols)
            {
                yield return symbol.Name;
            }
        }
    }

    public IEnumerable<string> FullNames<T>() => _fullNames.Where(entry => entry.Value is T).Select(entry => entry.Key);

    private static ValueSymbol? ParameterIn(NameSpace space, string name, NameTable table) => table.Parameter(name) is { } parameter && space switch
    {
        NameSpace.Value or NameSpace.ConstantKey => true,
        NameSpace.Event => parameter.Kind is ParameterKind.Event or ParameterKind.Untyped,
        NameSpace.Policy => parameter.Kind is ParameterKind.Untyped,
        _ => false,
    }
        ? parameter
        : null;

    private Symbol? FindTypeByPath(DomainPath path, NameTable from)
    {
        var outer = FindByFullName(path.Parent, from);
        if (outer is Instance composite)
        {
            Expand(composite);
        }

        return _typesByPath.GetValueOrDefault(path.Text)
            ?? Find(NameSpace.Type, path.Text, default, from)
            ?? (outer is { IsBroken: true } ? ErrorSymbol.Instance : null);
    }
}
