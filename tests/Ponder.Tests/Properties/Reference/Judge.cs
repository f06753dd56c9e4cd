namespace Ponder.Tests.Properties.Reference;

internal enum Step
{
    NoSubject,
    Refrain,
    Forbidden,
    FiltersUncertain,
    Permit,
    FilterFailed,
    NoPolicy,
}

/// <summary>The filters that one authorization is owed, and whom they see as the subject.</summary>
internal sealed record Debt(Law Law, Thing Subject, Block[] Blocks);

internal sealed record Ruling(Step Step, string[] Deciding, params Debt[] Debts)
{
    public bool IsPermit => Step == Step.Permit;

    /// <summary>The language does not say in which order one authorization's filters run for several grantors.</summary>
    public bool HasOpenOrder => Debts.DistinctBy(debt => debt.Law.Name).Count() < Debts.Length;
}

/// <summary>The steps of a decision, by asking every policy and every grant.</summary>
internal sealed class Judge(State state, Action<string> reached)
{
    public Ruling Decide(Question question)
    {
        if (question.Subject is null)
        {
            return new(Step.NoSubject, []);
        }

        if (Objection(question) is { } objection)
        {
            reached($"{objection.Step} by {Applies(state.Laws.Single(law => law.Name == objection.Deciding[0]), question)?.ToString() ?? "Unknown"}");
            return objection;
        }

        var own = InForce("auth+").Where(law => Applies(law, question) == true).ToList();
        var gifts = state.Gifts.Where(gift => gift.Grantee.Key == question.Subject.Key && IsLive(gift, question)).ToList();
        if (own.Count + gifts.Count == 0)
        {
            return new(Step.NoPolicy, []);
        }

        gifts.ForEach(gift => reached($"live chain of {gift.Chain.Length}"));
        Debt[] debts =
        [
            .. own.Select(law => (Law: law, question.Subject)).Concat(gifts.Select(gift => (Law: gift.Law.Basis, Subject: gift.Chain[0].Grantor)))
                .Select(each => new Debt(each.Law, each.Subject, each.Law.Listing(question.Action).Filters))
                .Where(debt => debt.Blocks.Length > 0)
                .OrderBy(debt => debt.Law.Name, StringComparer.Ordinal),
        ];
        return new(new Call(state, question, debts).Enter() ? Step.Permit : Step.FilterFailed, [.. own.Concat(gifts.Select(gift => gift.Law)).Select(law => law.Name)], debts);
    }

    /// <summary>Whether a grant must be made, must be refused, or (null) may go either way because a <c>deleg-</c> may or may not leave it something.</summary>
    public bool? MayGive(Gift gift)
    {
        var (law, first) = (gift.Law, gift.Chain[0].Grantor);
        var names = Evaluator.For(state, new(first, null, null, null, null)).With("grantee", gift.Grantee);
        var actions = gift.Actions ?? gift.Parent?.Actions ?? [.. (law.Actions ?? law.Basis.Actions).Select(act => act.Name)];
        var bans = InForce("deleg-").Where(ban => ban.Basis == law.Basis && gift.Chain.Any(link =>
            (names.Holds(ban.Subject ?? ban.Basis.Subject, link.Grantor) & names.Holds(ban.Grantee, gift.Grantee) & names.With("subject", link.Grantor).Test(ban.When)) != false)).ToList();
        var fits = state.IsInForce(law) && state.IsInForce(law.Basis)
            && gift.Chain.Length <= law.Hops
            && (gift.Parent is null || (state.Gifts.Contains(gift.Parent) && gift.Parent.Law == law && gift.Parent.Grantee.Key == gift.Grantor.Key))
            && gift.Chain.All(link => link.Grantor.Key != gift.Grantee.Key)
            && (names.Holds(law.Subject, first) & names.Holds(law.Basis.Subject, first) & names.Holds(law.Grantee, gift.Grantee) & names.Test(law.When)) == true
            && actions.All(action => law.Listing(action) is not null)
            && (gift.Grantor.Domains.Length + gift.Grantor.Attributes.Count == 0 || law.ValidHours is not null || law.ValidWhile is not null)
            && !actions.All(action => bans.Any(ban => ban.Target is null && ban.Listing(action) is { OnlyFor: null }));
        return !fits ? false : bans.Count == 0 ? true : null;
    }

    private IEnumerable<Law> InForce(string kind) => state.Laws.Where(law => law.Kind == kind && state.IsInForce(law));

    /// <summary>The steps that come before any permit.</summary>
    private Ruling Objection(Question question) => new Ruling[]
    {
        new(Step.Refrain, [.. InForce("refrain").Where(law => Applies(law, question) != false).Select(law => law.Name)]),
        new(Step.Forbidden, [.. InForce("auth-").Where(law => Applies(law, question) != false).Select(law => law.Name)]),
        new(Step.FiltersUncertain, [.. InForce("auth+").Where(law => law.Listing(question.Action)?.Filters.Length > 0 && Applies(law, question) is null).Select(law => law.Name)]),
    }.FirstOrDefault(ruling => ruling.Deciding.Length > 0);

    private static bool? Lists(Law law, Question question) => law.Listing(question.Action) switch
    {
        null => false,
        { OnlyFor: { } path } => question.Arguments?.ContainsValue(path),
        _ => true,
    };

    private bool? Applies(Law law, Question question)
    {
        var names = Evaluator.For(state, question);
        var target = law.Kind == "auth+" ? names.Grants(law.Target, question.Target) : names.Holds(law.Target, question.Target);
        return Lists(law, question) & names.Holds(law.Subject, question.Subject) & target & names.Test(law.When);
    }

    private bool IsLive(Gift gift, Question question)
    {
        var (law, asFirst) = (gift.Law, question with { Subject = gift.Chain[0].Grantor });
        var names = Evaluator.For(state, asFirst).With("grantee", question.Subject);
        (string Cause, bool Holds)[] conditions =
        [
            ("disabled", state.IsInForce(law) && state.IsInForce(law.Basis)),
            ("not offered", (Lists(law, question) & names.Holds(law.Target, question.Target)) == true),
            ("narrowed", gift.Actions?.Contains(question.Action) != false && gift.Targets?.Contains(question.Target.Key) != false),
            ("not valid", (law.ValidHours is not { } hours || state.Now < gift.Made.AddHours(hours)) && names.Test(law.ValidWhile) == true),
            ("out of scope", (names.Holds(law.Subject, asFirst.Subject) & names.Holds(law.Grantee, question.Subject)) == true),
            ("grantor not permitted", Applies(law.Basis, asFirst) == true),
            ("grantor forbidden", Objection(question with { Subject = gift.Grantor }) is null),
            ("deleg-", !InForce("deleg-").Any(ban => ban.Basis == law.Basis && gift.Chain.Any(link => Covers(ban, link.Grantor, question)))),
            ("parent dead", gift.Parent is null || IsLive(gift.Parent, question with { Subject = gift.Grantor })),
        ];
        if (conditions.Where(condition => !condition.Holds).ToList() is [var only])
        {
            reached($"grant dead only as {only.Cause}");
        }

        return conditions.All(condition => condition.Holds);
    }

    private bool Covers(Law ban, Thing grantor, Question question)
    {
        var names = Evaluator.For(state, question with { Subject = grantor }).With("grantee", question.Subject);
        return (Lists(ban, question) & names.Holds(ban.Subject ?? ban.Basis.Subject, grantor) & names.Holds(ban.Grantee, question.Subject) & names.Holds(ban.Target, question.Target) & names.Test(ban.When)) != false;
    }
}
