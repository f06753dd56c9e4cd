using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

// Names and attributes in expressions.
internal sealed partial class TermBinder
{
    private static readonly string[] BuiltInNames = ["subject", "target", "context", "time", "true", "false", "null"];

    /// <summary>Whether a bare name means anything here.</summary>
    public bool IsDeclared(NameExpressionSyntax name, Place place) =>
        name.Name is "subject" or "target"
        || (place.FindLocal(name.Name) ?? place.FindPolicyName(name.Name)) is not null
        || definitions.Find(NameSpace.Value, name.Name, name.Span, place.Table) is not null;

    /// <summary>Refuses a name whose value a caller or an event chooses, if it could be taken for one that the policy fixes.</summary>
    public void RefuseHiding(string name, SourceSpan span, Place place)
    {
        if (definitions.Find(NameSpace.ConstantKey, Names.Key(name), span, place.Table) is { } hidden and not ErrorSymbol)
        {
            reporter.ReportClash(place.Table, Problems.HidesConstant, span, name, hidden.Span);
        }
        else if (place.FindLocal(name) is { Value.Expr: PartyExpr } party)
        {
            reporter.ReportClash(place.Table, Problems.DuplicateName, span, name, party.Value.Span);
        }
        else if (name is "subject" or "target")
        {
            reporter.Report(place, Problems.ParameterNamedAsParty, span, name);
        }
    }

    public void ReportUndeclared(NameSyntax name, Place place) => FailUnknown(place, Problems.UndeclaredName, name, NamesAt(place));

    private static IEnumerable<string> NamesAt(Place place)
    {
        List<string> names = [.. BuiltInNames];
        for (var local = place.Locals; local is not null; local = local.Next)
        {
            names.Add(local.Name);
        }

        names.AddRange(place is { SeesPolicy: true, Frame.Names: { } own } ? own.Values.Select(local => local.Name) : []);
        foreach (var name in names.Concat(DefinitionTree.Visible(NameSpace.Value, place.Table)))
        {
            yield return name;
        }
    }

    private static bool IsLibrary(ExpressionSyntax receiver, string library, Place place) =>
        receiver is NameExpressionSyntax name && name.Name == library && place.FindLocal(library) is null;

    private Bound BindName(NameExpressionSyntax syntax, Place place)
    {
        var (name, span) = (syntax.Name, syntax.Span);
        if (place.FindLocal(name) is { } local)
        {
            return Read(local, span, place);
        }

        switch (name)
        {
            case "subject":
                return ReadParty(Party.Subject, span, place);
            case "target":
                return ReadParty(Party.Target, span, place);
            case "grantee" when place.Frame.Reads.HasFlag(Reads.Grantee) && place.Frame.Reads != Reads.Anything:
                return ReadParty(Party.Grantee, span, place);
            case "result" when place.SeesPolicy && place.Frame.Reads.HasFlag(Reads.Result):
                return new Bound(new ResultExpr { Span = span }, StaticType.Any);
        }

        // What the policy fixes comes before what a caller chooses.
        var symbol = definitions.Find(NameSpace.Value, name, span, place.Table);
        if (symbol is not (ValueSymbol or ConstraintSymbol { Syntax.Parameters.Count: 0 }) && place.FindPolicyName(name) is { } parameter)
        {
            return Read(parameter, span, place);
        }

        return symbol is not null ? Read(symbol, new NameSyntax(span, name), place) : BindUndeclared(new NameSyntax(span, name), place);
    }

    private Bound BindUndeclared(NameSyntax name, Place place)
    {
        switch (name.Text)
        {
            case "grantee":
                return ReadParty(Party.Grantee, name.Span, place);
            case "self" or "this":
                return CanRead(Reads.Self, name.Span, place) ? new Bound(new SelfExpr { Span = name.Span }, MetaTypes.Self) : Bound.Error;
            case var _ when place is { SeesPolicy: true, Frame.IsOpen: true }:
                place.Frame.DependsOnPlace = true;
                return Bound.Error;
            case "result":
                CanRead(Reads.Result, name.Span, place with { Frame = new Frame() });
                return Bound.Error;
            case "time" or "context":
                return Fail(place, Problems.NotAValue, name.Span, name.Text, name.Text == "time" ? "a library, used as in time.now()" : "read by name, as in context.mfa");
            default:
                ReportUndeclared(name, place);
                return Bound.Error;
        }
    }

    private Bound Read(Local local, SourceSpan span, Place place)
    {
        local.IsRead = place.Frame.DependsOnPlace = true;
        if (local.Argument is var (parameter, argument, caller))
        {
            return Require(Bind(argument, caller), StaticType.Of(parameter.Kind), parameter.Name.Text, caller);
        }

        return local.Value.Expr is PartyExpr party ? ReadParty(party.Party, span, place) : local.Value.At(span);
    }

    private Bound ReadParty(Party party, SourceSpan span, Place place) =>
        CanRead(party == Party.Subject ? Reads.Subject : party == Party.Target ? Reads.Target : Reads.Grantee, span, place)
            ? new Bound(new PartyExpr(party) { Span = span }, StaticType.Object)
            : Bound.Error;

    private bool CanRead(Reads what, SourceSpan span, Place place)
    {
        place.Frame.DependsOnPlace = true;
        if ((place.Frame.Reads & what) != 0)
        {
            return true;
        }

        Fail(place, Problems.NotAvailable, span, span, what switch
        {
            Reads.Subject => "There is no subject in a meta-policy, nor yet in the scope that picks an obligation's subjects.",
            Reads.Target => "There is no target in a script, a meta-policy or the 'when' of a deleg+, nor in an obligation until its 'target' has picked one.",
            Reads.Grantee => "Only a delegation has a grantee.",
            Reads.Context => "A context comes with a request, which obligations, scripts and meta-policies do not have.",
            Reads.Clock => "A meta-policy is tested when something changes, so it cannot depend on the time.",
            Reads.GrantAge => "It measures the age of a grant, so it belongs in the 'valid' of a deleg+.",
            Reads.Self => "Only a meta-policy inspects other policies.",
            _ => "The result exists after the call: in a filter's 'if', and in the values of 'out' and 'result'.",
        });
        return false;
    }

    private Bound BindMember(MemberExpressionSyntax syntax, Place place)
    {
        var (name, key) = (syntax.Name, Names.Key(syntax.Name.Text));
        if (IsLibrary(syntax.Receiver, "context", place))
        {
            return CanRead(Reads.Context, syntax.Receiver.Span, place) ? new Bound(new ContextExpr(key) { Span = syntax.Span }, StaticType.Any) : Bound.Error;
        }

        if (IsLibrary(syntax.Receiver, "time", place) && place.FindPolicyName("time") is null)
        {
            return BindTime(name, [], syntax.Span, place);
        }

        var owner = Bind(syntax.Receiver, place);
        var type = owner.Type.Kind switch
        {
            TypeKind.Error or TypeKind.Any => owner.Type,
            TypeKind.Object => key == "id" ? StaticType.Id : StaticType.Any,
            TypeKind.Meta => MetaAttribute(owner.Type, name, place),
            _ => Fail(place, Problems.NoAttributes, name.Span, name.Text, syntax.Receiver.Span, owner.Type).Type,
        };
        return type == StaticType.Error ? Bound.Error : new Bound(new MemberExpr(owner.Expr, key) { Span = syntax.Span }, type);
    }

    private StaticType MetaAttribute(StaticType owner, NameSyntax name, Place place)
    {
        var attributes = MetaTypes.AttributesOf(owner);
        if (Array.Find(attributes, attribute => Names.Key(attribute.Name) == Names.Key(name.Text)).Type is { } type)
        {
            return type;
        }

        string[] names = [.. attributes.Select(attribute => attribute.Name)];
        return FailUnknown(place, Problems.UnknownMetaAttribute, name, names, $"{owner} has {Wording.List(names, "and")}").Type;
    }
}
