using Ponder.Tests.Properties.Reference;

namespace Ponder.Tests.Properties;

/// <summary>Policies over so few domains and actions that they often meet.</summary>
internal sealed class RandomLaws(Dice dice)
{
    public static readonly string[] Actions = ["read", "list", "payOut"];

    public List<Law> Set(int count)
    {
        List<Law> laws = [];
        for (var at = 0; at < count; at++)
        {
            var name = $"{dice.Pick("", "", "/g", "/g/h")}/{dice.Pick("p", "Q")}{at}";
            laws.Add(Basic(at == 0 ? "auth+" : dice.Pick("auth+", "auth+", "auth+", "auth-", "auth-", "refrain"), name, laws.Count > 0 ? laws[0].Name : null));
        }

        foreach (var basis in dice.Some(laws.Where(law => law.Kind == "auth+"), 0, 3))
        {
            foreach (var kind in dice.Pick<string[]>(["deleg+"], ["deleg+", "deleg-"], ["deleg+", "deleg+", "deleg-", "deleg-"]))
            {
                laws.Add(Delegation(kind, $"{dice.Pick("", "", "/g")}/d{laws.Count}", basis));
            }
        }

        return laws;
    }

    public Law Basic(string kind, string name, string otherPolicy = null)
    {
        var (permits, all) = (kind == "auth+", dice.OneIn(5));
        var namesAmount = !all && !dice.OneIn(3);
        var terms = new RandomTerms(dice, ["subject", "target"], namesAmount ? [new Variable("amount")] : []);
        return new(kind, name)
        {
            Subject = Scope(dice.Below(3), permits, terms with { Parties = ["x"], Numbers = [], HasContext = false }),
            Target = Scope(dice.Below(3), permits, terms with { Parties = ["x", "x", "subject"] }),
            Actions = all
                ? [new("*")]
                : [.. dice.Some(Actions, 1, permits ? 3 : 2).Select(action =>
                    new Act(action, namesAmount, dice.OneIn(12) ? otherPolicy : null, permits && dice.OneIn(3) ? dice.Many(1, 2, () => Filter(action, terms)) : []))],
            When = dice.OneIn(permits ? 2 : 3) ? null : terms.Condition(dice.Below(3)),
        };
    }

    private Law Delegation(string kind, string name, Law basis)
    {
        var permits = kind == "deleg+";
        var parties = new RandomTerms(dice, ["subject", "grantee"], [], HasContext: false);
        var offered = basis.Actions[0].Name == "*" ? Actions : basis.Actions.Select(act => act.Name);
        return new(kind, name)
        {
            Basis = basis,
            Subject = dice.OneIn(3) ? Scope(dice.Below(2), permits, parties with { Parties = ["x"] }) : null,
            Grantee = Scope(dice.Below(2), permits, parties with { Parties = ["x"] }),
            Target = dice.OneIn(3) ? Scope(dice.Below(2), permits, parties with { Parties = ["x", "subject"] }) : null,
            Actions = dice.OneIn(3) ? [.. dice.Some(offered, 1, 2).Select(action => new Act(action))] : null,
            When = dice.OneIn(permits ? 5 : 2) ? parties.Condition(dice.Below(2)) : null,
            ValidHours = permits && dice.OneIn(2) ? dice.Pick(6, 12, 48) : null,
            ValidWhile = permits && dice.OneIn(5) ? parties.Condition(0) : null,
            Hops = permits ? dice.Pick(1, 2, 3) : 1,
        };
    }

    private Area Scope(int depth, bool isWide, RandomTerms terms)
    {
        Area Inner() => Scope(depth - 1, isWide, terms);
        Term Id() => terms.HasContext && dice.OneIn(3)
            ? dice.Pick(new Field(new Variable("subject"), "id"), new Field(new Variable("context"), "who"))
            : new Literal(dice.Pick("1", "2", "3", "a"));

        return dice.Below(depth > 0 ? 16 : 8) switch
        {
            0 or 1 or 2 when isWide => new Members("/"),
            3 => new Members(dice.Pick("/a", "/b"), IsBare: true),
            4 => new Listed(dice.Many<object>(1, 3, () => dice.OneIn(3) ? new Members(dice.Pick(RandomData.Paths)) : Id())),
            8 or 9 => new Marked(dice.Pick("User", "Doc", terms.HasContext ? "Policy" : "User"), Inner()),
            10 or 11 => new Selected(Inner(), terms.Condition(dice.Below(2))),
            >= 12 => new Combined(Inner(), dice.Pick('+', '+', '-', '^'), Scope(depth - 1, dice.OneIn(3), terms)),
            _ => new Members(dice.Pick(RandomData.Paths)),
        };
    }

    private Block Filter(string action, RandomTerms terms)
    {
        var result = new Variable("result");
        var pay = new Field(action == "list" ? new Variable("r") : result, "pay");
        var afterwards = terms with { Numbers = [.. terms.Numbers, pay, pay] };

        Term Amount(RandomTerms from) => dice.Below(4) switch
        {
            0 => new Literal(null),
            1 => from.Small(),
            _ => from.Number(dice.Below(2)),
        };

        Edit OnResult() => (action == "list" ? EditKind.EachField : EditKind.Field, dice.Below(12)) switch
        {
            (EditKind.EachField, < 5) => new(EditKind.Result, null, new Loop(result, dice.Pick("select", "reject"), "r", new Binary(pay, ">", terms.Number(0)))),
            (var kind, 5) => new(kind, "absent", new Literal(null)),
            (var kind, 6 or 7) => new(kind, "note", terms.Text(0)),
            (var kind, _) => new(kind, "pay", Amount(afterwards)),
        };

        return dice.OneIn(4)
            ? new(new Binary(action == "list" ? new CollectionCall(result, "size") : pay, ">", terms.Small()), IfReadsResult: true, OnResult())
            : new(dice.OneIn(2) ? terms.Condition(dice.Below(2)) : null, IfReadsResult: false, dice.Many(1, 2, () =>
                terms.Numbers.Length > 0 && dice.OneIn(2) ? new Edit(EditKind.Argument, "amount", Amount(terms)) : OnResult()));
    }
}
