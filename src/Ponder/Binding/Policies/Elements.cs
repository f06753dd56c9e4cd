using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>The elements that hold for a policy once inheritance is applied, each with the place of the layer that it comes from.</summary>
internal sealed class Elements
{
    private readonly Element?[] _byKind = new Element?[(int)ElementKind.MetaBody + 1];
    private readonly Instance _instance;
    private readonly Reporter _reporter;

    public Elements(Instance instance, Reporter reporter)
    {
        (_instance, _reporter) = (instance, reporter);
        var layers = instance.Layers!;
        Places = new Place[layers.Length];
        Local? parties = null;
        if (instance.Parent is not null)
        {
            TakeFromComposite(ElementKind.Subject, ParameterKind.Subject, ref parties);
            TakeFromComposite(ElementKind.Target, ParameterKind.Target, ref parties);
        }

        for (var i = layers.Length - 1; i >= 0; i--)
        {
            parties = NameParties(layers[i], parties);
            Take(layers[i], Places[i] = new Place(layers[i].Table, Frame, parties));
        }
    }

    public Frame Frame { get; } = new();

    /// <summary>The place of each layer.</summary>
    public Place[] Places { get; }

    public Element? this[ElementKind kind] => _byKind[(int)kind];

    public static Party PartyOf(ElementKind kind) => kind == ElementKind.Subject ? Party.Subject : kind == ElementKind.Target ? Party.Target : Party.Grantee;

    private static ElementKind? Supplied(ValueSymbol parameter) =>
        parameter.Kind == ParameterKind.Subject ? ElementKind.Subject : parameter.Kind == ParameterKind.Target ? ElementKind.Target : null;

    private static Local NameParty(string name, SourceSpan span, ElementKind kind, Local? next) =>
        new(name, new Bound(new PartyExpr(PartyOf(kind)) { Span = span }, StaticType.Object)) { Next = next };

    private static bool Repeats(ElementSyntax element, ValueSymbol parameter) =>
        element is ScopeElementSyntax { Scope: NameScopeSyntax name } && Values.Names.HasKey(name.Name, parameter.Key);

    private static bool IsPassedOn(ValueSymbol parameter, Layer layer) =>
        layer.Syntax.Extends is { } extends && extends.Arguments.Any(argument => argument.AsScope() is { } scope && Mentions(scope, parameter));

    private static bool Mentions(ScopeSyntax scope, ValueSymbol parameter) => scope switch
    {
        NameScopeSyntax name => Values.Names.HasKey(name.Name, parameter.Key),
        BinaryScopeSyntax binary => Mentions(binary.Left, parameter) || Mentions(binary.Right, parameter),
        SelectScopeSyntax select => Mentions(select.Source, parameter),
        _ => scope is TypedScopeSyntax typed && Mentions(typed.Operand, parameter),
    };

    private static Local? WithoutHidden(Local? parties, NameTable table) =>
        parties is null ? null
        : table.Parameter(parties.Name) is null ? parties with { Next = WithoutHidden(parties.Next, table) }
        : WithoutHidden(parties.Next, table);

    // The subject or target parameter of a composite type serves the policies in it that need one and state none.
    private void TakeFromComposite(ElementKind kind, ParameterKind parameterKind, ref Local? parties)
    {
        if (_instance.Table.NearestParameter(parameterKind) is not { } parameter)
        {
            return;
        }

        var isSupplied = _instance.Kind.Needs(kind) && !(kind == ElementKind.Subject && _instance.EnclosingRole is not null);
        if (isSupplied)
        {
            _byKind[(int)kind] = new Element(null, parameter, new Place(_instance.Table, Frame));
        }

        var stated = _instance.Syntax.Elements.FirstOrDefault(element => element.Kind == kind);
        if (_instance.Syntax.InstanceOf is null && (stated is null ? isSupplied : Repeats(stated, parameter)))
        {
            parties = NameParty(parameter.Name, parameter.Span, kind, parties) with { Key = parameter.Key, Parameter = parameter };
        }
    }

    // A layer sees its own names for the parties, and those of the types that it extends.
    private Local? NameParties(Layer layer, Local? inherited)
    {
        var parties = inherited;
        if (layer.Syntax.IsType)
        {
            parties = WithoutHidden(parties, layer.Table);
            foreach (var parameter in layer.Table.Parameters)
            {
                if (Supplied(parameter) is { } kind && _instance.Kind.MayHave(kind))
                {
                    parties = NameParty(parameter.Name, parameter.Span, kind, parties) with { Key = parameter.Key, Parameter = parameter };
                }
            }
        }

        foreach (var element in layer.Syntax.Elements)
        {
            if (element is ScopeElementSyntax { Variable: { } name })
            {
                RefuseClash(name, element.Kind, parties, layer.Table);
                parties = NameParty(name.Text, name.Span, element.Kind, parties);
            }
        }

        return parties;
    }

    private void RefuseClash(NameSyntax name, ElementKind kind, Local? parties, NameTable table)
    {
        for (; parties is not null; parties = parties.Next)
        {
            if (parties.Name == name.Text && ((PartyExpr)parties.Value.Expr).Party != PartyOf(kind))
            {
                _reporter.ReportClash(table, Problems.DuplicateName, name.Span, name.Text, parties.Value.Span);
            }
        }

        if (name.Text is "subject" or "target" or "grantee" && name.Text != kind.Keyword())
        {
            _reporter.Report(table, Problems.PartyMisnamed, name.Span, name.Text, kind.Keyword());
        }
    }

    private void Take(Layer layer, Place place)
    {
        foreach (var parameter in layer.Syntax.IsType ? layer.Table.Parameters : [])
        {
            if (Supplied(parameter) is { } kind && _instance.Kind.MayHave(kind))
            {
                RefuseSecond(kind, parameter.Span, place);
                _byKind[(int)kind] = new Element(null, parameter, place) { Replaced = IsPassedOn(parameter, layer) ? this[kind] : null };
            }
        }

        foreach (var element in layer.Syntax.Elements)
        {
            if (!_instance.Kind.MayHave(element.Kind))
            {
                _reporter.Report(place, Problems.ElementNotAllowed, element.Span, element.Kind.Keyword(), _instance.Kind.Keyword());
                continue;
            }

            if (!(this[element.Kind]?.Parameter is { } parameter && Repeats(element, parameter)))
            {
                RefuseSecond(element.Kind, element.Span, place);
            }

            if (element.Kind == ElementKind.When && this[ElementKind.When] is { } replaced)
            {
                _reporter.ReportClash(place.Table, Problems.WhenReplaced, element.Span, layer.Syntax.Name.Text, replaced.Span);
            }

            _byKind[(int)element.Kind] = new Element(element, null, place);
        }
    }

    private void RefuseSecond(ElementKind kind, SourceSpan span, Place place)
    {
        if (this[kind] is { } first && ReferenceEquals(first.Place, place))
        {
            _reporter.ReportClash(place.Table, Problems.ElementSuppliedTwice, span, kind.Keyword(), first.Span);
        }
    }
}

/// <summary>An element as it is written, or the parameter that supplies it.</summary>
internal sealed record Element(ElementSyntax? Syntax, ValueSymbol? Parameter, Place Place)
{
    /// <summary>The inherited element that the parameter replaces, although it is also passed to the type that has that element.</summary>
    public Element? Replaced { get; init; }

    public SourceSpan Span => Syntax?.Span ?? Parameter!.Span;

    public ExpressionSyntax Expression => ((ExpressionElementSyntax)Syntax!).Expression;
}
