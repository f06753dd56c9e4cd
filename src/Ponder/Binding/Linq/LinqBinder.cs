using System.Linq.Expressions;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Gives a <c>linq</c> its code: one overload for each combination of the C# types that its names can have.</summary>
internal sealed class LinqBinder(ShapeCatalog shapes, DiagnosticBag diagnostics)
{
    private const int MostOverloads = 16;

    // The instances of a policy type share their text.
    private readonly Dictionary<(string Text, Items<(string, Type)> Parameters), LambdaExpression> _parsed = [];

    /// <summary>Returns the types of its value; none after an error.</summary>
    public List<Type> Bind(HostCallExpr call, Items<HostType> types)
    {
        var source = call.Function.Linq!;
        List<(string, Type)[]> signatures = [[]];
        try
        {
            for (var i = 0; i < types.Count; i++)
            {
                var (name, declared) = source.Names[i];
                var choices = declared is null ? Choices(call.Arguments[i], types[i]) : [declared];
                signatures = [.. signatures.SelectMany(_ => choices, (known, type) => ((string, Type)[])[.. known, (name, type)])];
                if (signatures.Count is 0 or > MostOverloads)
                {
                    throw signatures.Count == 0 ? new LinqException(Problems.LinqNameHasNoType, name) : LinqException.TooLarge(MostOverloads, "signature");
                }
            }

            var overloads = signatures.ConvertAll(signature => Parse(source.Text, new(signature)));
            call.Function.Overloads.AddRange(overloads.Except(call.Function.Overloads).ToList());
            return overloads.ConvertAll(overload => overload.ReturnType);
        }
        catch (LinqException error)
        {
            diagnostics.Report(error.Problem, source.Span, error.Message);
            return [];
        }
    }

    private List<Type> Choices(Expr argument, HostType type)
    {
        if (!type.IsKnown)
        {
            return argument is PartyExpr ? [typeof(ObjectRef)] : [];
        }

        // A number could be passed as any numeric type, and must not be divided as an integer because some overload takes one.
        var types = type.Types.Select(each => each.IsGenericType && each.GetGenericTypeDefinition() == typeof(IQueryable<>) ? typeof(List<>).MakeGenericType(each.GenericTypeArguments) : each).ToList();
        return types.Count > 1 && types.TrueForAll(each => HostType.KindOf(each, shapes) == TypeKind.Number) ? [typeof(decimal)]
            : types.FindAll(each => !each.ContainsGenericParameters && !types.Exists(other => other != each && other.IsAssignableFrom(each)));
    }

    private LambdaExpression Parse(string text, Items<(string, Type)> parameters) =>
        _parsed.TryGetValue((text, parameters), out var code) ? code : _parsed[(text, parameters)] = LinqParser.Parse(text, parameters);
}
