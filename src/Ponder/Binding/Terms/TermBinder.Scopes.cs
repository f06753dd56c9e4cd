using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

// Scopes, and their use as values.
internal sealed partial class TermBinder
{
    // By written text, so that policies share one string for each path.
    private readonly Dictionary<string, DomainScope> _paths = [];

    // Where an action's parameter was written as a scope without braces.
    private HashSet<SourceSpan>? _bareArguments;

    public Scope BindScope(ScopeSyntax syntax, Place place)
    {
        budget.Enter(syntax.Span, place);
        var scope = syntax switch
        {
            PathScopeSyntax path => BindPath(path),
            NameScopeSyntax name => BindScopeName(name.Name, name.Span, place),
            ListScopeSyntax { IsSetOfValues: true } set => new IdScope(BindSet(set.Items, set.Span, place).Expr) { Span = set.Span },
            ListScopeSyntax list => BindList(list, place),
            BinaryScopeSyntax binary => Combine(binary.Operator, BindScope(binary.Left, place), BindScope(binary.Right, place), binary.Span, place),
            SelectScopeSyntax select => Select(BindScope(select.Source, place), select.Variable, select.Condition, select.Span, place),
            TypedScopeSyntax typed => new TypedScope(typed.Type.Text, BindScope(typed.Operand, place)) { Span = typed.Span },
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };
        budget.Leave();
        return scope;
    }

    /// <summary>A declared name as a scope.</summary>
    public Scope ScopeOf(Symbol symbol, SourceSpan span, Place user)
    {
        switch (symbol)
        {
            case { IsBroken: true } or ValueSymbol { Source: null, Kind: ParameterKind.Untyped } or ValueSymbol { Source: null, IsScope: true }:
                return PlaceholderExpr.Scope;
            case Instance role:
                return SubjectOf(role, span, user);
            case ValueSymbol { IsScope: true } set:
                return Memoize(set, span, user) switch
                {
                    { DependsOnPlace: false } memo => memo.Scope!,
                    not null when Enter(set, set.Table, span, user) is { } place => BindScopeOf(set, place),
                    _ => PlaceholderExpr.Scope,
                };
            case ValueSymbol { Kind: ParameterKind.Untyped } untyped when untyped.AsScope() is { } syntax:
                return Enter(untyped, untyped.Table, span, user, seesPolicy: true) is { } inner ? BindScope(syntax, inner) : PlaceholderExpr.Scope;
            default:
                return AsScope(Read(symbol, new NameSyntax(span, symbol.Name), user), span, isBare: true, user);
        }
    }

    /// <summary>Warns of the first id in a policy's scope that matches under any type.</summary>
    public void CheckNarrowed(Scope scope, Place place) => _ = ReportUnnarrowed(scope, place);

    private bool ReportUnnarrowed(Scope scope, Place place)
    {
        switch (scope)
        {
            case IdScope { Id: not (PartyExpr or PlaceholderExpr) } id:
                var isBare = _bareArguments?.Contains(id.Span) == true;
                reporter.Report(place, isBare ? Problems.ArgumentAsScope : Problems.IdNotNarrowed, id.Span, id.Span);
                return isBare || _bareArguments is null;
            case UnionScope union:
                foreach (var part in union.Parts)
                {
                    if (ReportUnnarrowed(part, place))
                    {
                        return true;
                    }
                }

                return false;
            default:
                return scope is DifferenceScope except ? ReportUnnarrowed(except.Left, place) || ReportUnnarrowed(except.Right, place)
                    : scope is SelectScope select && ReportUnnarrowed(select.Source, place);
        }
    }

    private DomainScope BindPath(PathScopeSyntax syntax)
    {
        var text = syntax.Span.Text;
        if (_paths.TryGetValue(text, out var known))
        {
            return known.Span == syntax.Span ? known : known with { Span = syntax.Span };
        }

        var path = DomainPath.Of(syntax.Segments);
        var isRole = definitions.Registered(path) is Instance { Kind: DefinitionKind.Role, StatedDomain: null };
        return _paths[text] = new DomainScope(path, isRole ? DomainOrigin.Role : DomainOrigin.Path) { Span = syntax.Span };
    }

    private Scope BindScopeName(string name, SourceSpan span, Place place)
    {
        var local = place.FindLocal(name);
        if (local?.Parameter is { } supplier)
        {
            return ScopeOf(supplier, span, place);
        }

        if (local is not null && !(local.Value.Expr is PartyExpr party && party.Party == place.Frame.Defining))
        {
            return AsScope(Read(local, span, place), span, isBare: true, place);
        }

        var parameter = place.FindPolicyName(name);
        if (definitions.Find(NameSpace.Value, name, span, place.Table) is { } symbol && (parameter is null || symbol is not ConstraintSymbol))
        {
            return IsAmbiguous(name, span, place) ? PlaceholderExpr.Scope : ScopeOf(symbol, span, place);
        }

        if (parameter is null && name is not ("subject" or "target" or "grantee"))
        {
            return new DomainScope(DomainPath.Root.Child(name), DomainOrigin.BareName) { Span = span };
        }

        var value = BindName(new NameExpressionSyntax(span, name), place);
        if (value.Expr is PartyExpr own && own.Party == place.Frame.Defining)
        {
            value = Fail(place, Problems.DependsOnItself, span, name, Reporter.Chain([name, name]));
        }
        else if (value.Expr is ArgumentExpr)
        {
            (_bareArguments ??= []).Add(span);
        }

        return AsScope(value, span, isBare: true, place);
    }

    private bool IsAmbiguous(string name, SourceSpan span, Place place)
    {
        if (place.FindPolicyName(name) is not null && definitions.Find(NameSpace.Value, name, span, place.Table) is Instance role)
        {
            reporter.ReportClash(place.Table, Problems.ParameterOrRole, span, name, role.Span);
            return true;
        }

        return false;
    }

    private Scope BindScopeOf(ValueSymbol symbol, Place place)
    {
        if (symbol.RoleType is not null)
        {
            return RoleOf(symbol, place) is { } role ? SubjectOf(role, symbol.Source!.Span, place) : PlaceholderExpr.Scope;
        }

        if (symbol.AsScope() is not { } syntax)
        {
            ReportWrongArgument(symbol, symbol.TypeName is null ? "a scope" : $"a scope of objects of the type {symbol.TypeName}", place);
            return PlaceholderExpr.Scope;
        }

        if (symbol.Kind == ParameterKind.Named && syntax is NameScopeSyntax name)
        {
            WarnOfMistakenRoleType(symbol, name, place);
        }

        var scope = BindScope(syntax, place);
        return symbol.TypeName is not { } type || (scope is TypedScope typed && typed.TypeName == type) ? scope : new TypedScope(type, scope) { Span = syntax.Span };
    }

    private Scope BindList(ListScopeSyntax list, Place place)
    {
        var parts = new Scope[list.Items.Count];
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = AsScope(Bind(list.Items[i], place), parts.Length == 1 ? list.Span : list.Items[i].Span, isBare: false, place);
        }

        return parts is [var only] ? only : Union(parts, list.Span, place);
    }

    private Scope Combine(ScopeOperator op, Scope left, Scope right, SourceSpan span, Place place) => op switch
    {
        ScopeOperator.Union => Union([left, right], span, place),
        ScopeOperator.Intersection => new IntersectionScope(left, right) { Span = span },
        _ => new DifferenceScope(left, right) { Span = span },
    };

    private UnionScope Union(Scope[] operands, SourceSpan span, Place place)
    {
        List<Scope> parts = [];
        foreach (var operand in operands)
        {
            parts.AddRange(operand is UnionScope union ? union.Parts : [operand]);
        }

        budget.Spend(parts.Count / 8, span, place.Table);
        return new UnionScope(new([.. parts])) { Span = span };
    }

    private SelectScope Select(Scope source, NameSyntax variable, ExpressionSyntax test, SourceSpan span, Place place)
    {
        var level = place.Frame.Level++;
        var element = new Bound(new ElementExpr(level), Folding.ValuesOf(source).IsKnown || source == PlaceholderExpr.Scope ? StaticType.Any : StaticType.Object);
        var condition = BindCondition(test, "select", place.With(variable.Text, element));
        (place.Frame.Level, place.Frame.DependsOnPlace) = (level, true);
        var isQuery = place.Frame.Reads == Reads.Self;
        for (var use = place.Uses; use is not null; use = use.Outer)
        {
            isQuery &= use.Symbol is not ValueSymbol { IsScope: true };
        }

        return new SelectScope(source, level, condition) { Span = span, IsQuery = isQuery };
    }

    /// <summary>A value where a scope is wanted: the objects that it is the id of. Only in braces may an id be a number.</summary>
    private Scope AsScope(Bound value, SourceSpan span, bool isBare, Place place)
    {
        if (value.Expr is ScopeExpr scope)
        {
            return scope.Scope;
        }

        if (value.Type.IsOpen || value.Type.Kind is TypeKind.Text or TypeKind.Object or TypeKind.Collection || (value.Type.Kind == TypeKind.Number && !isBare))
        {
            return new IdScope(value.Expr) { Span = span };
        }

        Fail(place, Problems.NotAScope, span, span, value.Type);
        return PlaceholderExpr.Scope;
    }

    /// <summary>A scope where a value is wanted: a collection of objects, unless it is made of <c>Set{...}</c>s.</summary>
    private Bound AsValue(Scope scope, SourceSpan span, Place place)
    {
        if (scope is IdScope { Id: PlaceholderExpr })
        {
            return Bound.Error;
        }

        if (Folding.ValuesOf(scope) is { IsKnown: true } values)
        {
            budget.Spend(values.Count / 64, span, place.Table);
            return Bound.Of(values, span);
        }

        return scope is IdScope { Id: SetExpr set } ? new Bound(set, StaticType.CollectionOf(StaticType.Any)).At(span)
            : scope is not (DomainScope or TypedScope) && place.Table.Owner is { IsInProbe: true } && PlaceholderExpr.IsIn(scope) ? Bound.Error
            : new Bound(new ScopeExpr(scope) { Span = span }, StaticType.Scope);
    }
}
