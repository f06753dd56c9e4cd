using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

// Roles as scopes and as arguments.
internal sealed partial class TermBinder
{
    /// <summary>A role's subject domain: a <see cref="DomainScope"/>, or a placeholder.</summary>
    public Scope SubjectOf(Instance role, SourceSpan span, Place user)
    {
        if (role.SubjectScope is not null)
        {
            return role.SubjectScope;
        }

        if (role.StatedDomain is not var (domain, table))
        {
            return role.SubjectScope = new DomainScope(role.Path, DomainOrigin.Role) { Span = role.Span };
        }

        // In 'role nurses { } @ nurses' the second name is the domain.
        if (!domain.IsPath && definitions.Find(NameSpace.Value, domain.Text, domain.Span, table) == role)
        {
            return role.SubjectScope = new DomainScope(DomainPath.Root.Child(domain.Text), DomainOrigin.BareName) { Span = domain.Span };
        }

        if (Enter(role, table, span, user) is not { } place)
        {
            return PlaceholderExpr.Scope;
        }

        var scope = BindScope(domain.IsPath ? new PathScopeSyntax(domain.Span, domain.Segments) : new NameScopeSyntax(domain.Span, domain.Text), place);
        if (scope is not DomainScope && !PlaceholderExpr.IsIn(scope))
        {
            Fail(place, Problems.NotOneDomain, domain.Span, domain.Text);
        }

        return role.SubjectScope = scope is DomainScope ? scope : PlaceholderExpr.Scope;
    }

    /// <summary>The role that was passed for a role parameter. Null if there is none yet, or if an error has been reported.</summary>
    public Instance? RoleOf(ValueSymbol parameter, Place place)
    {
        var wanted = parameter.RoleType!;
        var (found, type) = Follow(parameter, NameSpace.Value) switch
        {
            Instance { Kind: DefinitionKind.Role } role => ((Symbol?)role, role.Layers is [{ Syntax.IsType: true } layer, ..] ? layer.Syntax : null),
            ValueSymbol { RoleType: { } declared } unbound => (unbound, declared.Syntax),
            var other => (other, null),
        };
        if (found is { IsBroken: true } or ValueSymbol { Source: null, Kind: ParameterKind.Untyped })
        {
            return null;
        }

        if (type is null || !definitions.IsKindOf(type, wanted.Syntax))
        {
            ReportWrongArgument(parameter, $"a role of the type {wanted.Name}", place);
            return null;
        }

        return found as Instance;
    }

    /// <summary>What a parameter names in the end, through the types that only pass it on; null if its argument is no declared name.</summary>
    public Symbol? Follow(Symbol? symbol, NameSpace space)
    {
        while (symbol is ValueSymbol { IsBroken: false, Source: not null } parameter && (parameter.RoleType is not null || parameter.Kind == ParameterKind.Untyped))
        {
            symbol = parameter.AsScope() switch
            {
                NameScopeSyntax name => definitions.Find(space, name.Name, name.Span, parameter.Table),
                PathScopeSyntax path => definitions.FindByFullName(DomainPath.Of(path.Segments), parameter.Table),
                _ => null,
            };
        }

        return symbol;
    }

    // A role type that is misspelt or not imported reads as a type of object, which no holder of the role has: a denial would never match.
    private void WarnOfMistakenRoleType(ValueSymbol parameter, NameScopeSyntax argument, Place place)
    {
        if (Follow(definitions.Find(NameSpace.Value, argument.Name, argument.Span, place.Table), NameSpace.Value) is Instance { Layers: { } layers })
        {
            string[] names = ["role", .. layers.Where(layer => layer.Syntax.IsType).Select(layer => layer.Syntax.Name.Text)];
            if (names.Contains(parameter.TypeName) || Suggestions.Nearest(parameter.TypeName!, names) is not null)
            {
                reporter.Report(place.Table, Problems.NotARoleType, parameter.Span, parameter.Name, parameter.TypeName);
            }
        }
    }
}
