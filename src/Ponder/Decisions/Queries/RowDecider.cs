using Ponder.Compilation;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Decisions.Queries;

/// <summary>An <c>auth+</c>, the request under which it applies (a grantor's, for a grant), and the rows that it applies to.</summary>
internal sealed record RowPermit(Rule Rule, Request Request, Predicate Rows, ObjectRef Grantor = default);

/// <summary>Takes the steps of <see cref="Decider"/> for all rows at once.</summary>
internal sealed partial class RowDecider(Snapshot snapshot, Translator translator, string action)
{
    private readonly ActionEntry _action = snapshot.Index.Actions.Find(action);
    private readonly string _key = Names.ActionKey(action);

    /// <summary>The rows that a check would permit, for a request whose subject is valid.</summary>
    /// <exception cref="InvalidOperationException">Filters may be owed, and the caller has not said what to do then.</exception>
    public Predicate Decide(Request request, FilteredRows filteredRows)
    {
        var rules = RulesOf(request);
        var permits = rules.Where(each => !each.Rule.Prohibits).Select(each => new RowPermit(each.Rule, request, each.Applies.IsTrue)).ToList();
        if (_action.IsDelegable)
        {
            permits.AddRange(GrantTests.HeldBy(snapshot, request.Subject.Object).ToArray().SelectMany(grant => PermitsOf(grant, request)));
        }

        var permitted = Predicate.All(translator.RowIsValid(), Junction.AnyOfSeparate(permits.Select(permit => permit.Rows)), Stopped(rules).Not);
        var filtered = permits.FindAll(permit => permit.Rule.Filters is not null && permit.Rows != Predicate.False);
        return filtered.Count == 0 || permitted == Predicate.False ? permitted : filteredRows switch
        {
            FilteredRows.Include => Predicate.All(permitted, FiltersCanRun(filtered)),
            FilteredRows.Exclude => Predicate.All(permitted, Junction.AnyOfSeparate(filtered.Select(permit => permit.Rows)).Not),
            _ => throw new InvalidOperationException(
                $"The policy {filtered[0].Rule.Policy.Name} permits '{ValueText.OneLine(action)}' only with filters, which a query cannot apply. "
                + "Pass FilteredRows.Include if they are applied to the rows afterwards, or FilteredRows.Exclude to leave those rows out."),
        };
    }

    /// <summary>The rows for which a prohibition holds or may hold, or filters may be owed.</summary>
    private static Predicate Stopped(List<(Rule Rule, Term Applies)> rules) => Junction.AnyOfSeparate(rules.Select(each =>
        each.Rule.Prohibits ? each.Applies.IsFalse.Not : each.Rule.Filters is null ? Predicate.False : each.Applies.IsDecided.Not));

    // In order of name, so that the same policies always give the same SQL.
    private List<(Rule Rule, Term Applies)> RulesOf(Request request, bool permitsToo = true) =>
        [.. snapshot.Index.ByAnchor.Near(Party.Subject, request.Subject, snapshot.Index.Policies.Ids)
            .Where(rule => rule.Pattern.Covers(_key) && (permitsToo || rule.Prohibits || rule.Filters is not null))
            .OrderByDescending(rule => rule.IfTrue)
            .Select(rule => (rule, Applies(rule, request)))];

    private Term Applies(Rule rule, Request request)
    {
        request.Pattern = rule.Pattern;
        return Holds(rule.Policy, rule.SubjectTest, request)
            .And(() => Holds(rule.Policy, rule.TargetTest, request))
            .And(() => translator.Translate(rule.Policy, rule.Conditions, request));
    }

    private Term Holds(Policy policy, PartyTest test, Request request) => test.Party == Party.Target
        ? translator.Translate(policy, test.Condition(isSystem: false), request)
        : PartyTest.PartyOf(ref request, test.Party) is { IsValid: true } party ? translator.Translate(policy, test.Condition(party.IsSystem), request) : Term.Unknown;

    /// <summary>As <see cref="FilterRun.Before"/>: a condition or an <c>in</c> value that is unknown denies the row.</summary>
    private Predicate FiltersCanRun(List<RowPermit> permits)
    {
        List<Predicate> failures = [];
        var turns = permits.GroupBy(permit => (permit.Rule, permit.Grantor))
            .Select(same => same.First() with { Rows = Junction.AnyOfSeparate(same.Select(permit => permit.Rows)) })
            .OrderByDescending(permit => permit.Rule.IfTrue).ThenBy(permit => permit.Rule.Pattern.Span.Start).ThenBy(permit => permit.Grantor, ObjectRef.Order);
        foreach (var permit in turns)
        {
            foreach (var block in permit.Rule.Pattern.Filters.Where(block => !block.TestsAfterCall))
            {
                var holds = translator.Translate(permit.Rule.Policy, block.Condition, permit.Request);
                var runs = Predicate.All(permit.Rows, holds.IsTrue);
                failures.Add(Predicate.All(permit.Rows, holds.IsDecided.Not));
                failures.AddRange(block.Steps.Where(step => step.Slot == FilterSlot.In).Select(step => Predicate.All(runs, Assign(permit, step, runs).Not)));
            }
        }

        return Junction.AnyOfSeparate(failures).Not;
    }

    /// <summary>Lets later filters see the argument's new value, and returns the rows for which it has one.</summary>
    private Predicate Assign(RowPermit permit, FilterStep step, Predicate runs)
    {
        var arguments = permit.Request.Arguments;
        if (arguments.Kind != ValueKind.Record || arguments.RecordShape.Fields(arguments.Instance).Count(field => field.Key == step.Key) != 1)
        {
            return Predicate.False;
        }

        var obstacle = new Obstacle(permit.Rule.Policy, step.Span, "changes an argument in a way that a query cannot follow");
        var value = step.Edit is ReplaceEdit replace ? translator.Translate(permit.Rule.Policy, replace.Value, permit.Request) : Term.Of(new Opaque(obstacle));
        var old = translator.Translate(permit.Rule.Policy, new ArgumentExpr(step.Key), permit.Request);
        var read = value.Then(each => each switch
        {
            Group => Term.Of(new Opaque(obstacle)),
            Fixed { Value.Kind: ValueKind.Null } => Term.Of(Value.Missing),
            _ => Term.Of(each),
        });
        translator.Assigned[step.Key] = Term.Join(read.Where(runs), old.Where(runs.Not));
        return value.IsPresent;
    }
}
