using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

// The names that a linq("...") uses become the arguments of a host call. Its text is parsed later, once their C# types are known.
internal sealed partial class TermBinder
{
    private Bound BindLinq(CallExpressionSyntax call, Place place)
    {
        if (host is { HasTypes: false, UntypedLinq: UntypedLinq.Error })
        {
            return Fail(place, Problems.LinqNeedsTypes, call.Name.Span);
        }

        if (!HasArguments(call.Name, 1, call.Arguments, place) || BindConstant(call.Arguments[0], StaticType.Text, "linq", place) is not { } text)
        {
            return Bound.Error;
        }

        var span = call.Arguments[0].Span;
        budget.Spend(text.Text.Length, span, place.Table);
        List<string> names;
        try
        {
            names = LinqParser.FreeNames(text.Text, name => IsLinqName(name, span, place));
        }
        catch (LinqException error)
        {
            return Fail(place, error.Problem, span, error.Message);
        }

        if (host is { HasTypes: false, UntypedLinq: UntypedLinq.Warning })
        {
            reporter.Report(place, Problems.LinqIsUnknown, call.Name.Span);
        }

        var arguments = names.ConvertAll(name => Bind(new NameExpressionSyntax(span, name), place));
        var source = new LinqSource(text.Text, [.. names.Select((name, i) => (name, DeclaredType(name, arguments[i].Expr, span, place)))], span);
        return arguments.Exists(argument => argument.IsError)
            ? Bound.Error
            : new Bound(new HostCallExpr(new HostFunction(source), [.. arguments.Select(argument => argument.Expr)]) { Span = call.Span }, StaticType.Any);
    }

    // By exact spelling, so that in Lines.Sum(Amount) the caller's 'amount' does not stand in for each line's.
    private bool IsLinqName(string name, SourceSpan span, Place place) =>
        place.FindLocal(name)?.Name == name
        || (place.FindLocal(name) is null && (name is "subject" or "target" || place.FindPolicyName(name)?.Name == name
            || (name == "result" && place.Frame.Reads.HasFlag(Reads.Result)) || (name == "grantee" && place.Frame.Reads.HasFlag(Reads.Grantee))
            || definitions.Find(NameSpace.Value, name, span, place.Table) is ValueSymbol or ConstraintSymbol));

    private Type? DeclaredType(string name, Expr value, SourceSpan span, Place place)
    {
        var kind = place.FindLocal(name) is { } local ? local.Argument?.Parameter.Kind : (definitions.Find(NameSpace.Value, name, span, place.Table) as ValueSymbol)?.Kind;
        return kind switch
        {
            ParameterKind.Int => value is ConstantExpr { Value.Number: >= int.MinValue and <= int.MaxValue } ? typeof(int) : typeof(long),
            ParameterKind.Real => typeof(decimal),
            ParameterKind.String => typeof(string),
            ParameterKind.Boolean or ParameterKind.Constraint => typeof(bool),
            _ => null,
        };
    }
}
