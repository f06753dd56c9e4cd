using System.Reflection;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Checks an action's parameters and filters against the protected methods that it stands for. What fits one overload is no error.</summary>
internal sealed class SignatureChecks(ActionPattern action, List<GuardedMethod> methods, TypeRules rules)
{
    public ActionPattern Action => action;

    private IEnumerable<ParameterInfo> Parameters => methods.SelectMany(method => method.Method.GetParameters());

    private string Name => Wording.List([.. methods.Select(NameOf).Distinct()], "or");

    public static string NameOf(GuardedMethod method) => $"{method.Service.Type}.{method.Method.Name}";

    public HostType Argument(string key) => HostType.Declared(Named(key).Select(TypeOf));

    public void CheckParameters()
    {
        foreach (var parameter in action.Parameters.Where(parameter => methods.Count > 0 && parameter.Policy is null && parameter.Key.Length > 0 && !Named(parameter.Key).Any()))
        {
            List<string> names = [.. Parameters.Select(known => known.Name ?? "").Distinct()];
            var diagnostic = Problems.ParameterNotInMethod.At(parameter.Span, parameter.Name, Name, names.Count == 0 ? "it has none" : Wording.List(names, "and"));
            rules.Report(diagnostic.WithSuggestion(Suggestions.Nearest(parameter.Name, names)));
        }
    }

    public void CheckFilters(ExpressionTyper typer)
    {
        var results = methods.ConvertAll(method => ResultOf(method.Method));
        (typer.Arguments, typer.Result) = (Argument, HostType.Declared(results.Where(type => type != typeof(void))));
        foreach (var block in action.Filters)
        {
            typer.Condition(block.Condition);
            foreach (var step in block.Steps)
            {
                if (step.Slot == FilterSlot.Result && results.Count > 0 && !typer.Result.IsKnown)
                {
                    rules.Report(Problems.FilterWithoutResult.At(step.Span, Name));
                }

                Check(step.Edit, step.Slot == FilterSlot.Result ? typer.Result : Assigned(step), step.Span, typer);
            }
        }
    }

    private static Type TypeOf(ParameterInfo parameter) => parameter.ParameterType.IsByRef ? parameter.ParameterType.GetElementType()! : parameter.ParameterType;

    /// <summary>What filters see: a task's result, and a stream as a list.</summary>
    private static Type ResultOf(MethodInfo method)
    {
        var type = method.ReturnType;
        var open = type.IsGenericType ? type.GetGenericTypeDefinition() : type;
        type = open == typeof(Task) || open == typeof(ValueTask) ? typeof(void) : open == typeof(Task<>) || open == typeof(ValueTask<>) ? type.GenericTypeArguments[0] : type;
        return type.ContainsGenericParameters ? typeof(object)
            : ValueConversion.ElementOf(type) is null && ShapeCatalog.ElementOf(type, typeof(IAsyncEnumerable<>)) is { } element ? typeof(List<>).MakeGenericType(element)
            : type;
    }

    private IEnumerable<ParameterInfo> Named(string key) => Parameters.Where(parameter => Names.HasKey(parameter.Name ?? "", key));

    private HostType Assigned(FilterStep step)
    {
        var fitting = Named(step.Key).Where(parameter => step.Slot == FilterSlot.In
            ? parameter is not { ParameterType.IsByRef: true, IsOut: true, IsIn: false }
            : parameter.ParameterType.IsByRef && (parameter.IsOut || !parameter.IsIn)).ToList();
        if (fitting.Count == 0 && Named(step.Key).FirstOrDefault() is { } other)
        {
            rules.Report(Problems.FilterDirection.At(step.Span, other.Name, Name, step.Slot == FilterSlot.In ? "an input" : "an out or ref"));
        }

        return HostType.Declared(fitting.Select(TypeOf));
    }

    private void Check(Edit edit, HostType destination, SourceSpan span, ExpressionTyper typer)
    {
        switch (edit)
        {
            case ReplaceEdit replace:
                rules.Assign(replace.Value, typer.TypeOf(replace.Value), destination);
                break;
            case FieldEdit field:
                Check(field.Edit, rules.Attribute(Shaped(destination, TypeKind.Object, "one object", span), field.Key, field.Span, span, isAssigned: true), span, typer);
                break;
            case EachEdit each:
                var element = typer.Variables[each.Slot] = rules.ElementOf(Shaped(destination, TypeKind.Collection, "a collection", span));
                foreach (var inner in each.Edits)
                {
                    Check(inner, element, span, typer);
                }

                break;
        }
    }

    private HostType Shaped(HostType type, TypeKind kind, string wanted, SourceSpan span)
    {
        if (!rules.IsNever(type, kind))
        {
            return type;
        }

        rules.Report(Problems.FilterShape.At(span, wanted, rules.Describe(type)), type);
        return HostType.Unknown;
    }
}
