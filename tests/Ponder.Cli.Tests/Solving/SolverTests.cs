using Ponder.Cli.Solving;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Tests.Solving;

public sealed class SolverTests
{
    private const int Flags = 9;

    [Theory]
    [InlineData(30, 3)]
    [InlineData(110, 5)]
    [InlineData(260, 5)]
    public void The_answer_is_that_of_trying_every_assignment(int clauses, int width)
    {
        var variables = new Variables(_ => 0, typesOverlap: false);
        var assumptions = new Assumptions(new OpenWorld((inner, outer) => inner == outer));
        var flags = Enumerable.Range(0, Flags).Select(i => variables.Term(new ContextExpr($"f{i}"))).ToList();
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var wanted = Enumerable.Range(0, clauses).Select(_ => Enumerable.Range(0, width).Select(_ => (Flag: random.Next(Flags), IsSet: random.Next(2) == 0)).ToList()).ToList();
            var formula = Formula.All(wanted.Select(clause => Formula.Any(clause.Select(each => each.IsSet ? IsSet(each.Flag) : IsSet(each.Flag).Negated))));
            var answer = Solver.Solve(formula, assumptions, assumed => Meets(flag => Samples.Passing(flags[flag], assumed.TestsOf(flags[flag])).First().Truth == Truth.True), steps: 10_000_000);
            Assert.Equal(Enumerable.Range(0, 1 << Flags).Any(bits => Meets(flag => (bits & (1 << flag)) != 0)) ? Answer.Found : Answer.Impossible, answer);
            Assert.Equal(0, assumptions.Count);

            bool Meets(Func<int, bool> isSet) => wanted.TrueForAll(clause => clause.Exists(each => isSet(each.Flag) == each.IsSet));
        }

        Formula IsSet(int flag) => new ValueTest(flags[flag], value => value.Truth, [Value.Of(true)], Truths.True);
    }

    // Ten guests cannot have nine rooms to themselves, but it takes a search very long to see so.
    [Fact]
    public async Task A_search_that_runs_out_of_steps_is_reported_and_not_taken_for_a_proof()
    {
        var (guests, rooms) = (Enumerable.Range(0, 10).ToList(), Enumerable.Range(0, 9).ToList());
        var condition = All(guests.Select(guest => All(
            guests.Take(guest).Select(other => All(rooms.Select(room => $"context.g{guest} <> {room} or context.g{other} <> {room}")))
                .Append(string.Join(" or ", rooms.Select(room => $"context.g{guest} = {room}"))))));
        var permit = $"inst auth+ p {{ subject /a; target /b; action stay; when {condition}; }}";
        using var workspace = new Workspace();
        workspace.Write("old.pdr", "");
        workspace.Write("new.pdr", permit);
        workspace.Write("both.pdr", permit + "inst auth- d { subject /a; target /b; action stay; when context.late; }");

        var gain = Assert.Single((await workspace.RunAsync("diff ~/old.pdr ~/new.pdr --json")).Json["gains"].AsArray());
        Assert.StartsWith("possibly", (string)gain["condition"], StringComparison.Ordinal);
        var finding = Assert.Single((await workspace.RunAsync("analyze ~/both.pdr --json")).Json["findings"].AsArray());
        Assert.Equal("possible overridden", $"{finding["certainty"]} {finding["kind"]}");

        static string All(IEnumerable<string> parts) => string.Join(" and ", parts.Select(part => $"({part})"));
    }
}
