using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

// Instantiation and inheritance, and the measuring of types that refuses recursion and explosion before they cost anything.
internal sealed partial class DefinitionTree
{
    private readonly Dictionary<DefinitionSyntax, TypeMeasure> _measures = new(ReferenceEqualityComparer.Instance);
    private readonly List<TypeMeasure> _measuring = [];
    private int _resolving;

    /// <summary>Whether <paramref name="type"/> is <paramref name="ancestor"/> or extends it.</summary>
    public bool IsKindOf(DefinitionSyntax type, DefinitionSyntax ancestor) =>
        _measures[type].Probe is var probe && (probe.IsBroken || Array.Exists(probe.Layers!, layer => ReferenceEquals(layer.Syntax, ancestor)));

    private Layer[]? Resolve(Instance instance)
    {
        if (instance.Layers is not null || instance.IsResolving)
        {
            return instance.Layers;
        }

        var (syntax, table) = (instance.Syntax, instance.Table);
        if (syntax.InstanceOf is not { } instanceOf)
        {
            return instance.Layers = [new Layer(syntax, syntax.IsComposite ? new NameTable(table, instance, table.Instantiation) : table)];
        }

        if (++_resolving > BindingLimits.MaxDepth)
        {
            throw reporter.Stop(table, Problems.ExpansionTooDeep.At(instanceOf.Span, BindingLimits.MaxDepth));
        }

        instance.IsResolving = true;
        var step = new Instantiation(instanceOf, syntax, table.Instantiation);
        if (FindType(instanceOf, syntax, table) is { } type && Measure(type, step))
        {
            instance.Layers = LayersOf(instance, type, instanceOf, step);
        }
        else
        {
            (instance.Layers, instance.IsBroken) = ([], true);
        }

        instance.IsResolving = false;
        _resolving--;
        return instance.Layers;
    }

    private TypeSymbol? FindType(InstantiationSyntax use, DefinitionSyntax user, NameTable table)
    {
        var symbol = use.Type.IsPath ? FindTypeByPath(DomainPath.Of(use.Type.Segments), table) : Find(NameSpace.Type, use.Type.Text, use.Type.Span, table);
        if (symbol is not TypeSymbol { IsBroken: false } type)
        {
            if (symbol is null)
            {
                reporter.ReportUnknown(Place.Of(table), Problems.UnknownType, use.Type.Span, use.Type.Text, Visible(NameSpace.Type, table).Concat(_typesByPath.Keys));
            }

            return null;
        }

        if (type.Syntax.Kind != user.Kind)
        {
            reporter.Report(table, Problems.TypeOfOtherKind, use.Type.Span, type.Name, type.Syntax.Kind.Keyword(), user.Kind.Keyword());
            return null;
        }

        if (type.Syntax.Parameters.Count != use.Arguments.Count)
        {
            reporter.Report(table, Problems.ArgumentCount, use.Span, type.Name, Wording.Count(type.Syntax.Parameters.Count, "argument"), use.Arguments.Count);
            return null;
        }

        return type;
    }

    private Layer[] LayersOf(Instance instance, TypeSymbol type, InstantiationSyntax? use, Instantiation? step)
    {
        List<Layer> layers = [];
        List<TypeSymbol> types = [];
        var caller = instance.Table;
        while (true)
        {
            var table = new NameTable(type.Table, instance, step) { Parameters = ParametersOf(type, use, caller) };
            if (layers.Count > 0)
            {
                caller.Base = table;
            }

            layers.Add(new Layer(type.Syntax, table));
            types.Add(type);
            if (type.Syntax.Extends is not { } extends)
            {
                return [.. layers];
            }

            // A layer's own members are not declared yet, so this finds a type around it and reports with the layer's chain.
            if (FindType(extends, type.Syntax, table) is not { } parent || ExtendsItself(types, parent, extends, table))
            {
                table.IsIncomplete = instance.IsBroken = true;
                return [.. layers];
            }

            (step, type, use, caller) = (new Instantiation(extends, type.Syntax, step), parent, extends, table);
        }
    }

    private bool ExtendsItself(List<TypeSymbol> types, TypeSymbol parent, InstantiationSyntax extends, NameTable table)
    {
        if (types.Count > BindingLimits.MaxLevels)
        {
            throw reporter.Stop(table, Problems.TooManyLevels.At(extends.Span, "types extend one another", BindingLimits.MaxLevels));
        }

        var first = types.IndexOf(parent);
        if (first >= 0)
        {
            var cycle = types[first..];
            cycle.ForEach(type => type.IsBroken = true);
            reporter.Report(table, Problems.DependsOnItself, extends.Type.Span, parent.Name, Reporter.Chain([.. cycle.Select(type => type.Name), parent.Name]));
        }

        return first >= 0;
    }

    private ValueSymbol[] ParametersOf(TypeSymbol type, InstantiationSyntax? use, NameTable caller)
    {
        var parameters = new ValueSymbol[type.Syntax.Parameters.Count];
        budget.Spend(parameters.Length + 1, use?.Span ?? type.Span, caller);
        for (var i = 0; i < parameters.Length; i++)
        {
            var syntax = type.Syntax.Parameters[i];
            var named = syntax.Kind == ParameterKind.Named ? Find(NameSpace.Type, syntax.TypeName!.Text, syntax.TypeName.Span, type.Table) : null;
            parameters[i] = new ValueSymbol(syntax.Name, syntax.Kind, use?.Arguments[i], caller)
            {
                TypeName = syntax.TypeName?.Text,
                RoleType = named is TypeSymbol { Syntax.Kind: DefinitionKind.Role } role ? role : null,
                IsBroken = named is ErrorSymbol,
            };
        }

        return parameters;
    }

    /// <summary>Probes a type, once. Returns false if it holds an instance of itself.</summary>
    private bool Measure(TypeSymbol type, Instantiation? via)
    {
        if (_measures.TryGetValue(type.Syntax, out var known))
        {
            if (known.Policies == 0 && !known.IsRecursive && via is not null)
            {
                var cycle = _measuring[_measuring.IndexOf(known)..];
                cycle.ForEach(measure => measure.IsRecursive = true);
                var chain = Reporter.Chain([.. cycle.Select(measure => measure.Probe.Name), type.Name]);
                reporter.Report(new NameTable(null, null, via.Outer), Problems.DependsOnItself, via.Syntax.Type.Span, type.Name, chain);
            }

            return !known.IsRecursive;
        }

        var probe = new Instance(type.Syntax, type.Table, null, DomainPath.Root.Child($"<{type.Syntax.Name.Segments[^1]}>"), []);
        var result = _measures[type.Syntax] = new TypeMeasure(probe);
        Probes.Add(probe);
        _measuring.Add(result);
        CheckParameters(type.Syntax.Parameters, type.Table);
        probe.Layers = LayersOf(probe, type, use: null, via);
        Expand(probe);
        result.Policies = PoliciesIn(probe);
        _measuring.RemoveAt(_measuring.Count - 1);
        return !result.IsRecursive;
    }

    /// <summary>How many policies an instance makes, itself included, counted no further than just past the limit.</summary>
    private int PoliciesIn(Instance instance)
    {
        if (instance.Syntax.InstanceOf is not null)
        {
            return Resolve(instance) is [var type, ..] ? Math.Max(1, _measures[type.Syntax].Policies) : 1;
        }

        var count = 1;
        for (var i = 0; i < instance.Members?.Count; i++)
        {
            count = Math.Min(count + (instance.Members[i] is Instance inner ? PoliciesIn(inner) : 0), BindingLimits.MaxPolicies + 1);
        }

        return count;
    }

    private void RefuseExplosion()
    {
        var count = 0;
        foreach (var member in Members)
        {
            if (member is Instance instance && (count += PoliciesIn(instance)) > BindingLimits.MaxPolicies)
            {
                throw reporter.Stop(_top, Problems.TooManyPolicies.At(instance.Span, instance.Name, BindingLimits.MaxPolicies, HeaviestChain(instance)));
            }
        }
    }

    private string HeaviestChain(Instance start)
    {
        List<string> names = [];
        for (var instance = start; instance is not null && names.Count < BindingLimits.MaxDepth;)
        {
            names.Add(instance.TypeName ?? instance.Name);
            var body = instance.TypeName is null ? instance : _measures[instance.Layers![0].Syntax].Probe;
            instance = body.Members?.OfType<Instance>().Where(inner => inner.Syntax.IsComposite).MaxBy(PoliciesIn);
        }

        return Reporter.Chain(names);
    }

    private sealed class TypeMeasure(Instance probe)
    {
        public Instance Probe => probe;

        /// <summary>How many policies one instance makes; 0 while that is being counted.</summary>
        public int Policies { get; set; }

        public bool IsRecursive { get; set; }
    }
}
