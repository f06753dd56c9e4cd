using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

// Calls of constraints, of the host's functions and of the operations on text.
internal sealed partial class TermBinder
{
    private static readonly string[] TextOperations = ["size", "startsWith", "endsWith", "contains", "toLower", "toUpper", "substring"];

    /// <summary>Binds <c>f(arguments)</c>. Where a parameter stands for the function, its name and table are those of the argument.</summary>
    private Bound BindFunction(CallExpressionSyntax call, NameSyntax name, NameTable table, Place place)
    {
        var symbol = definitions.Find(NameSpace.Value, name.Text, name.Span, table);
        switch (symbol)
        {
            case ConstraintSymbol constraint:
                return Inline(constraint, name, call.Arguments, call.Span, place);
            case ValueSymbol { Kind: ParameterKind.Constraint or ParameterKind.Untyped, Source: not null, IsBroken: false } parameter:
                if (NamesFunction(parameter) && parameter.AsExpression() is NameExpressionSyntax passed)
                {
                    return BindFunction(call, new NameSyntax(passed.Span, passed.Name), parameter.Table, place);
                }

                return HasArguments(name, 0, call.Arguments, place) ? ReadArgument(parameter, name.Span, place) : Bound.Error;
            case ValueSymbol { Kind: ParameterKind.Constraint or ParameterKind.Untyped }:
                return Skip(call.Arguments, place);
        }

        switch (name.Text)
        {
            case "date" or "instant":
                return HasArguments(name, 1, call.Arguments, place) ? BindMoment(name.Text, Bind(call.Arguments[0], place), call.Span, place) : Bound.Error;
            case "linq":
                return BindLinq(call, place);
        }

        if (host.Functions.TryGetValue(name.Text, out var function))
        {
            return BindHostCall(function, name, call, place);
        }

        if (symbol is not ErrorSymbol)
        {
            FailUnknown(place, Problems.UnknownFunction, name, DefinitionTree.Visible(NameSpace.Value, table).Concat(host.Functions.Keys).Concat(["date", "instant"]));
        }

        return Skip(call.Arguments, place);
    }

    private Bound BindHostCall(HostFunction function, NameSyntax name, CallExpressionSyntax call, Place place)
    {
        var parameters = function.Code.Parameters;
        if (!HasArguments(name, parameters.Count, call.Arguments, place))
        {
            return Skip(call.Arguments, place);
        }

        var arguments = new Expr[parameters.Count];
        for (var i = 0; i < arguments.Length; i++)
        {
            var (argument, type) = (Bind(call.Arguments[i], place), parameters[i].Type);
            var wanted = StaticType.Of(type);
            var converts = argument.Type.Kind == TypeKind.Null ? !type.IsValueType || Nullable.GetUnderlyingType(type) is not null
                : argument.Type == StaticType.Id && wanted == StaticType.Number;
            arguments[i] = (converts ? argument
                : wanted == StaticType.Duration && argument.Type.Kind == TypeKind.Text ? AsDuration(argument, wholeDays: false, place)
                : Require(argument, wanted, name.Text, place)).Expr;
        }

        return new Bound(new HostCallExpr(function, new(arguments)) { Span = call.Span }, StaticType.Of(function.Code.ReturnType));
    }

    private Bound BindMethod(CallExpressionSyntax call, ExpressionSyntax receiver, Place place)
    {
        var name = call.Name;
        if (IsLibrary(receiver, "time", place) && !(TextOperations.Contains(name.Text) && place.FindPolicyName("time") is not null))
        {
            return BindTime(name, call.Arguments, call.Span, place);
        }

        var owner = Bind(receiver, place);
        if (name.Text == KindTest)
        {
            return BindKindTest(owner, name, call.Arguments, call.Span, place);
        }

        var (function, count, type) = name.Text switch
        {
            "size" => (Builtin.Size, 0, StaticType.Number),
            "startsWith" => (Builtin.StartsWith, 1, StaticType.Boolean),
            "endsWith" => (Builtin.EndsWith, 1, StaticType.Boolean),
            "contains" => (Builtin.Contains, 1, StaticType.Boolean),
            "toLower" => (Builtin.ToLower, 0, StaticType.Text),
            "toUpper" => (Builtin.ToUpper, 0, StaticType.Text),
            "substring" => (Builtin.Substring, 2, StaticType.Text),
            _ => (default, 0, StaticType.Error),
        };
        if (type == StaticType.Error)
        {
            return CollectionOperations.Contains(name.Text)
                ? Fail(place, Problems.WrongSeparator, name.Span, name.Text, "->", "a collection")
                : FailUnknown(place, Problems.UnknownOperation, name, [.. TextOperations, KindTest], $"text has {Wording.List(TextOperations, "and")}; an object has {KindTest}");
        }

        if (!HasArguments(name, count, call.Arguments, place))
        {
            return Bound.Error;
        }

        var operands = new Bound[count + 1];
        operands[0] = function == Builtin.Size && owner.Type.Kind == TypeKind.Collection ? owner : Require(owner, StaticType.Text, name.Text, place);
        for (var i = 0; i < count; i++)
        {
            operands[i + 1] = Require(Bind(call.Arguments[i], place), function == Builtin.Substring ? StaticType.Number : StaticType.Text, name.Text, place);
        }

        return Call(function, type, call.Span, place, operands);
    }

    private Bound Call(Builtin function, StaticType type, SourceSpan span, Place place, params ReadOnlySpan<Bound> operands)
    {
        var arguments = new Expr[operands.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            if (operands[i].IsError)
            {
                return Bound.Error;
            }

            arguments[i] = operands[i].Expr;
        }

        return Make(new BuiltinExpr(function, new(arguments)) { Span = span }, type, place);
    }

    /// <summary>Gives up on a call, after looking for mistakes in its arguments.</summary>
    private Bound Skip(IReadOnlyList<ExpressionSyntax> arguments, Place place)
    {
        foreach (var argument in arguments)
        {
            Bind(argument, place);
        }

        return Bound.Error;
    }
}
