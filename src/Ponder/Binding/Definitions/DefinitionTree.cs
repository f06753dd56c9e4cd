using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>
/// Every definition of a load, with types instantiated and inheritance applied, for all kinds of policy alike. It settles which
/// policies exist and what each name means; no expression is looked at yet. This part declares the members of files and composites.
/// </summary>
internal sealed partial class DefinitionTree(Reporter reporter, Budget budget)
{
    private readonly NameTable _top = new(null, null, null);
    private readonly Dictionary<string, Symbol> _fullNames = [];
    private readonly Dictionary<string, Symbol> _typesByPath = [];
    private readonly List<TypeSymbol> _types = [];
    private int _policies;

    /// <summary>What is declared at the top level, in written order.</summary>
    public List<Symbol> Members { get; } = [];

    /// <summary>One probe for each type.</summary>
    public List<Instance> Probes { get; } = [];

    public void Build(List<FileSyntax> files, bool isIncomplete)
    {
        _top.IsIncomplete = isIncomplete;
        foreach (var file in files)
        {
            Declare(file.Members, _top, heirs: [], Members);
        }

        ExpandImportedGroups();
        RefuseExplosion();
        ExpandAll(Members);

        // Probing a type can declare the types inside it.
        for (var i = 0; i < _types.Count; i++)
        {
            Measure(_types[i], via: null);
        }

        CheckImports();
        for (var i = 0; i < Probes.Count; i++)
        {
            ResolveAll(Probes[i]);
        }
    }

    public void CheckParameters(IReadOnlyList<ParameterSyntax> parameters, NameTable table)
    {
        if (parameters.Count > BindingLimits.MaxParameters)
        {
            throw reporter.Stop(table, Problems.TooManyParameters.At(parameters[BindingLimits.MaxParameters].Span, BindingLimits.MaxParameters));
        }

        Dictionary<string, NameSyntax> seen = [];
        foreach (var name in parameters.Select(parameter => parameter.Name))
        {
            if (!seen.TryAdd(Names.Key(name.Text), name))
            {
                reporter.ReportClash(table, Problems.DuplicateName, name.Span, name.Text, seen[Names.Key(name.Text)].Span);
            }
        }
    }

    private static DomainPath FullName(ReferenceSyntax name, NameTable table) =>
        name.IsPath ? DomainPath.Of(name.Segments) : (table.Owner?.Path ?? DomainPath.Root).Child(name.Segments[0]);

    // /office/read and read are the same name inside /office.
    private static string LocalName(ReferenceSyntax name, DomainPath path, NameTable table) =>
        !name.IsPath || path.Parent == (table.Owner?.Path ?? DomainPath.Root) ? name.Segments[^1] : path.Text;

    private static void DeclareUnreadable(ReferenceSyntax name, NameTable table)
    {
        for (var space = NameSpace.Value; space <= NameSpace.Script; space++)
        {
            var key = space is NameSpace.Event or NameSpace.ConstantKey ? Names.Key(name.Text) : name.Text;
            if (table.Own(space, key) is null)
            {
                table.Set(space, key, ErrorSymbol.Instance);
            }
        }
    }

    private void ExpandAll(List<Symbol> members)
    {
        foreach (var member in members)
        {
            if (member is Instance instance && Expand(instance) is { } inner)
            {
                ExpandAll(inner);
            }
        }
    }

    // In a probe, an instance of a type is expanded only if something imports it.
    private void ResolveAll(Instance instance)
    {
        Resolve(instance);
        foreach (var inner in instance.Members?.OfType<Instance>() ?? [])
        {
            ResolveAll(inner);
        }
    }

    /// <summary>Resolves an instance's type and, if it is a composite, declares and returns its direct members.</summary>
    private List<Symbol>? Expand(Instance instance)
    {
        if (instance.Members is null && Resolve(instance) is { } layers && instance.Syntax.IsComposite && instance.Members is null)
        {
            instance.Members = [];
            for (var i = 0; i < layers.Length; i++)
            {
                Declare(layers[i].Syntax.Members, layers[i].Table, layers.AsSpan(0, i), instance.Members);
            }
        }

        return instance.Members;
    }

    private void Declare(IReadOnlyList<MemberSyntax> members, NameTable table, ReadOnlySpan<Layer> heirs, List<Symbol> declared)
    {
        foreach (var member in members)
        {
            budget.Spend(1, member.Span, table);
            Symbol? symbol = null;
            switch (member)
            {
                case DefinitionSyntax { IsType: false } definition:
                    symbol = DeclareInstance(definition, table, heirs);
                    break;
                case DefinitionSyntax type:
                    DeclareType(type, table, heirs);
                    break;
                case ConstantSyntax constant:
                    symbol = DeclareValue(new ValueSymbol(constant.Name, constant.Kind, constant.Value, table), table, heirs);
                    break;
                case SetConstantSyntax set:
                    symbol = DeclareValue(new ValueSymbol(set.Name, ParameterKind.Set, set.Scope, table), table, heirs);
                    break;
                case ConstraintSyntax constraint:
                    symbol = DeclareValue(new ConstraintSymbol(constraint, table), table, heirs);
                    break;
                case EventDeclarationSyntax named:
                    symbol = Add(NameSpace.Event, Names.Key(named.Name.Text), new EventSymbol(named, table), table, heirs);
                    break;
                case ScriptSyntax script:
                    symbol = DeclareScript(script, table, heirs);
                    break;
                case ImportGroupSyntax import:
                    DeclareImport(import, table);
                    break;
                case ErrorMemberSyntax { Name: { } name }:
                    DeclareUnreadable(name, table);
                    _unreadable.Add(FullName(name, table).Text);
                    break;
            }

            if (symbol is not null)
            {
                declared.Add(symbol);
            }
        }
    }

    private Instance? DeclareInstance(DefinitionSyntax syntax, NameTable table, ReadOnlySpan<Layer> heirs)
    {
        var owner = table.Owner;
        var instance = new Instance(syntax, table, owner, FullName(syntax.Name, table), owner?.ProbeNames);
        var name = LocalName(syntax.Name, instance.Path, table);
        if (Add(NameSpace.Policy, name, instance, table, heirs) is null)
        {
            return null;
        }

        Register(instance.Path, instance, table);
        if (syntax.Kind == DefinitionKind.Role)
        {
            Add(NameSpace.Value, name, instance, table, heirs);
        }

        if (owner is not null && !owner.Kind.MayHold(syntax.Kind))
        {
            reporter.Report(table, Problems.MisplacedComposite, syntax.Name.Span, syntax.Name, syntax.Kind.Keyword(), owner.Kind.Keyword());
        }

        if (instance.Level > BindingLimits.MaxLevels)
        {
            throw reporter.Stop(table, Problems.TooManyLevels.At(instance.Span, "composites hold one another", BindingLimits.MaxLevels));
        }

        // Measuring refuses an explosion beforehand, but cannot foresee one that comes from replacing a nested type.
        if (!instance.IsInProbe && ++_policies > BindingLimits.MaxPolicies)
        {
            throw reporter.Stop(table, Problems.TooManyPolicies.At(instance.Span, instance.Name, BindingLimits.MaxPolicies, instance.Path));
        }

        if (syntax.InstanceOf is null)
        {
            Expand(instance);
        }

        return instance;
    }

    private void DeclareType(DefinitionSyntax syntax, NameTable table, ReadOnlySpan<Layer> heirs)
    {
        var type = new TypeSymbol(syntax, table);
        var path = FullName(syntax.Name, table);
        if (Add(NameSpace.Type, LocalName(syntax.Name, path, table), type, table, heirs) is null)
        {
            return;
        }

        if (!_measures.ContainsKey(syntax))
        {
            _types.Add(type);
        }

        if (table.Owner is not { IsInProbe: true } && !_typesByPath.TryAdd(path.Text, type))
        {
            reporter.ReportClash(table, Problems.DuplicateFullName, type.Span, path.Text, _typesByPath[path.Text].Span);
        }
    }

    private Symbol? DeclareValue(Symbol symbol, NameTable table, ReadOnlySpan<Layer> heirs)
    {
        if (symbol is not ConstraintSymbol { Syntax.Parameters.Count: > 0 })
        {
            table.Set(NameSpace.ConstantKey, Names.Key(symbol.Name), symbol);
        }

        return Add(NameSpace.Value, symbol.Name, symbol, table, heirs);
    }

    private ScriptSymbol? DeclareScript(ScriptSyntax syntax, NameTable table, ReadOnlySpan<Layer> heirs)
    {
        var script = new ScriptSymbol(syntax, table, FullName(syntax.Name, table));
        if (Add(NameSpace.Script, LocalName(syntax.Name, script.Path, table), script, table, heirs) is null)
        {
            return null;
        }

        Register(script.Path, script, table);
        return script;
    }

    /// <summary>Enters a name. Returns null if it is taken, or if a type that extends this layer replaces it.</summary>
    private Symbol? Add(NameSpace space, string name, Symbol symbol, NameTable table, ReadOnlySpan<Layer> heirs)
    {
        foreach (var heir in heirs)
        {
            if (heir.Table.Own(space, name) is { } replacement)
            {
                // The inherited text sees the replacement too.
                table.Set(space, name, replacement);
                if (space == NameSpace.Policy && replacement is Instance { Kind: DefinitionKind.Role })
                {
                    table.Set(NameSpace.Value, name, replacement);
                }

                return null;
            }
        }

        var other = table.Own(space, name) ?? (space is NameSpace.Value or NameSpace.Event ? ParameterIn(space, name, table) : null);
        if (other is not (null or ErrorSymbol))
        {
            reporter.ReportClash(table, Problems.DuplicateName, symbol.Span, symbol.Name, other.Span);
            return null;
        }

        table.Set(space, name, symbol);
        return symbol;
    }

    private void Register(DomainPath path, Symbol symbol, NameTable table)
    {
        var names = table.Owner?.ProbeNames ?? _fullNames;
        if (!names.TryAdd(path.Text, symbol))
        {
            reporter.ReportClash(table, Problems.DuplicateFullName, symbol.Span, path.Text, names[path.Text].Span);
        }
    }
}
