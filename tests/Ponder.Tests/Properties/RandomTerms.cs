using Ponder.Tests.Properties.Reference;

namespace Ponder.Tests.Properties;

/// <summary>Expressions that pass the checks at load, and meet missing and ill-typed values only at run time.</summary>
/// <param name="Dice">The source of choices.</param>
/// <param name="Parties">The names of objects that are in scope.</param>
/// <param name="Numbers">What can be read as a number, besides their attributes.</param>
/// <param name="HasContext">Whether the request's context can be read.</param>
internal sealed record RandomTerms(Dice Dice, string[] Parties, Term[] Numbers, bool HasContext = true)
{
    public Term Condition(int depth) => Dice.Below(depth > 0 ? 25 : 17) switch
    {
        0 or 1 or 2 => new Binary(Number(depth), Dice.Pick("<", "<=", ">", ">=", "=", "<>"), Dice.OneIn(2) ? Small() : Number(0)),
        3 => new Binary(Text(depth), Dice.Pick("=", "<>"), Dice.OneIn(2) ? Word() : Text(0)),
        4 => Read("active"),
        5 => new Binary(Read(Dice.Pick("level", "team", "tags", "boss")), Dice.Pick("=", "<>"), new Literal(null)),
        6 => new Within(Party(), Dice.Pick(RandomData.Paths)),
        7 => Dice.OneIn(2) ? new KindOf(Party(), Dice.Pick("User", "Doc")) : new Binary(Party(), Dice.Pick("=", "<>"), Party()),
        8 => new TextCall(Text(depth), Dice.Pick("startsWith", "endsWith", "contains"), new Literal(Dice.Pick("r", "e", "ed", "R"))),
        9 => new CollectionCall(Texts(depth), Dice.Pick("includes", "excludes"), Word()),
        10 => new CollectionCall(Texts(depth), Dice.Pick("includesAll", "excludesAll"), Texts(0)),
        11 => new CollectionCall(Texts(depth), Dice.Pick("isEmpty", "notEmpty")),
        12 => new Binary(Text(0), "in", Dice.OneIn(2) ? Read("tags") : new Literal(new List<object> { "red", "1" })),
        13 => Dice.OneIn(2) ? new Clock("between", Dice.Some([0, 6, 12, 18], 2, 2)) : new Clock(Dice.Pick("after", "before"), Dice.Pick(6, 12, 18)),
        14 => Dice.OneIn(3)
            ? new Binary(new Clock("dayOfWeek"), "<>", new Literal(Dice.Pick("monday", "tuesday")))
            : new Binary(new Later(new Field(Party(), "due"), Dice.Pick(1, 6, 24)), Dice.Pick("<", ">="), new Clock("now")),
        15 => new Binary(new Field(Party(), "creator"), Dice.Pick("=", "<>"), new Field(Party(), "id")),
        16 => new Literal(!Dice.OneIn(3)),
        17 or 18 => new Not(Condition(depth - 1)),
        19 => Over(Dice.Pick("exists", "forAll"), depth, inner => inner.Condition(depth - 1)),
        20 => new Choice(Condition(depth - 1), Condition(depth - 1), Condition(depth - 1)),
        _ => new Binary(Condition(depth - 1), Dice.Pick("and", "or", "or", "xor", "implies"), Condition(depth - 1)),
    };

    public Term Number(int depth) => Dice.Below(depth > 0 ? 10 : 4) switch
    {
        0 or 1 when Numbers.Length > 0 => Dice.Pick(Numbers),
        4 or 5 => new Binary(Number(depth - 1), Dice.Pick("+", "-", "*"), Dice.OneIn(2) ? Small() : Number(0)),
        6 => new Binary(Number(0), Dice.Pick("/", "mod"), Dice.OneIn(2) ? new Literal(2m) : Number(0)),
        7 => Dice.OneIn(2) ? new TextCall(Text(0), "size") : new Choice(Condition(0), Number(0), Small()),
        8 => new CollectionCall(Over(Dice.Pick("select", "reject"), depth, inner => inner.Condition(0)), Dice.Pick("size", "sum")),
        9 => new CollectionCall(Over("collect", depth, inner => inner.Number(0)), "sum"),
        _ => Read(Dice.OneIn(5) ? "clearance" : "level"),
    };

    public Term Text(int depth) => Dice.Below(depth > 0 ? 7 : 4) switch
    {
        0 => new Field(Party(), "id"),
        4 => new TextCall(Text(depth - 1), Dice.Pick("toLower", "toUpper")),
        5 => new Binary(Text(depth - 1), "+", new Literal(Dice.Pick("", "d"))),
        6 => new TextCall(Text(depth - 1), "substring", new Literal(1m), new Literal(Dice.Pick(1m, 3m, 4m))),
        _ => Read("team"),
    };

    public Literal Small() => new(Dice.Pick(RandomData.Numbers));

    private Literal Word() => new(Dice.Pick(RandomData.Words));

    private Term Texts(int depth) => depth > 0 && Dice.OneIn(2) ? new CollectionCall(Read("tags"), Dice.Pick("union", "intersection"), Read("tags")) : Read("tags");

    private Loop Over(string name, int depth, Func<RandomTerms, Term> body)
    {
        var element = new Variable($"e{Numbers.Length}{depth}");
        return new(Read("scores"), name, element.Name, body(this with { Numbers = [.. Numbers, element, element] }));
    }

    private Term Party() => new Variable(Dice.Pick(Parties)) is var party && Dice.OneIn(10) ? new Field(party, "boss") : party;

    private Field Read(string name) => new(HasContext && Dice.OneIn(6) ? new Variable("context") : Party(), name);
}
