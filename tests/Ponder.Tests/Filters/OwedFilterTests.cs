using Ponder.Decisions;
using Ponder.Values;
using static Ponder.Tests.Filters.Filtering;

namespace Ponder.Tests.Filters;

/// <summary>Every filter that is owed runs, or the call fails: with several blocks, several targets, <c>out</c> values and positional arguments.</summary>
public sealed class OwedFilterTests
{
    [Theory]
    [InlineData("if (result.grade > s.absent) { result.salary = null; }")]
    [InlineData("{ result = s.absent; result = null; }")]
    [InlineData("{ result->each(p | p.salary = null); }")]
    [InlineData("{ result.salary = null; } { out room = null; }")]
    public void A_result_is_withheld_unless_each_step_applies(string filters) => AssertWithheld(filters, Person.Staff[0]);

    [Fact]
    public async Task A_stream_gives_nothing_if_a_condition_on_all_of_it_is_unknown() => await Assert.ThrowsAsync<AccessDeniedException>(
        async () => await Result("if (result->size() > s.absent) { result = null; }", Person.Staff.ToAsyncEnumerable()).FirstAsync());

    [Fact]
    public void A_result_that_throws_while_it_is_masked_is_withheld() =>
        AssertWithheld("{ result.rows->each(p | p.salary = null); }", new { Rows = (IReadOnlyList<Person>)new FickleList<Person>(Person.Staff[0]) });

    [Theory]
    [InlineData("{ result = result->select(p | p.grade > 0); } if (result->size() > 2) { result->each(p | p.salary = 3); }")]
    [InlineData("{ result->each(p | p.salary = result->size()); }")]
    [InlineData("{ result = result->select(p | result->size() > 2)->select(p | p.grade > 0); result->each(p | p.salary = 3); }")]
    public void One_step_that_reads_a_whole_sequence_keeps_all_from_going_by_element(string filters) =>
        Assert.Equal([3m, 3m, 3m], Result(filters, Person.Staff.Select(person => person)).Select(person => person.Salary));

    [Fact]
    public void A_block_with_an_in_filter_still_runs_after_the_call()
    {
        using var engine = Engine("find(n) { in n = 1; result.salary = null; }");

        Assert.Null(engine.Authorizer.Invoke<Person>(Ann, "find", Desk, new { n = 2 }, (int n) => Person.Staff[n]).Salary);
    }

    [Theory]
    [InlineData("{ out room = \"away\"; }", "away B12")]
    [InlineData("{ out room = \"away\"; } { result = null; }", "away ")]
    [InlineData("if (result = room) { result = null; }", "B12 ")]
    [InlineData("{ out room = \"away\"; result = room; }", "away away")]
    [InlineData("{ out room = result + \"!\"; }", "B12! B12")]
    [InlineData("{ out room = s.absent; }", null)]
    [InlineData("{ out floor = 1; }", null)]
    public void Out_values_are_filtered_and_later_steps_read_them(string filters, string? expected)
    {
        using var engine = Engine("locate(room, floor) " + filters);
        var arguments = Value.Of(new AttributeBag([new("room", Value.Of("unset"))]));

        Assert.All([arguments, Value.OfList(Value.Of("unset"))], given =>
        {
            Assert.Null(Authorizer.Behind(engine.Authorizer).Admit(Ann, new("locate"), Desk, given, null, out var call));
            OutValue[] outs = [new("room", typeof(string), "B12")];
            object result = null;
            var refusal = Record.Exception(() => result = call.FilterResult("B12", typeof(string), outs));

            Assert.Equal(expected, refusal is AccessDeniedException ? null : $"{outs[0].Data} {result}");
        });
    }

    [Fact]
    public void An_out_filter_that_cannot_be_reached_stops_the_call_or_the_stream()
    {
        using var engine = Engine("locate(room) { result = null; } { out room = null; }");
        Assert.Throws<AccessDeniedException>(() => engine.Authorizer.Invoke<string>(Ann, "locate", Desk, () => throw new InvalidOperationException("The call was made.")));

        Authorizer.Behind(engine.Authorizer).Admit(Ann, new("locate"), Desk, Value.Missing, null, out var call);
        Assert.Throws<AccessDeniedException>(() => call.FilterResult(Person.Staff.ToAsyncEnumerable(), typeof(IAsyncEnumerable<Person>), [new("room", typeof(string), "B12")]));
    }

    [Theory]
    [InlineData("pay(note, amount) { in amount = 1; }")]
    [InlineData("pay(amount) { in amount = s.absent; }")]
    public void A_positional_argument_that_cannot_be_filtered_refuses_the_call(string action)
    {
        using var engine = Engine(action);

        Assert.NotNull(Authorizer.Behind(engine.Authorizer).Admit(Ann, new("pay"), Desk, Value.OfList(Value.Of(900m)), null, out _));
    }

    [Fact]
    public void Each_policys_filters_name_positional_arguments_in_its_own_way()
    {
        using var engine = TestEngine.Of("""
            inst auth+ p { subject /; target /; action pay(big, small) if (big > 100) { result = null; }; }
            inst auth+ q { subject /; target /; action pay(small, big) if (big > 100) { result = null; }; }
            """);

        Assert.All([(900m, 1m), (1m, 900m)], pair =>
        {
            Authorizer.Behind(engine.Authorizer).Admit(Ann, new("pay"), Desk, Value.OfList(Value.Of(pair.Item1), Value.Of(pair.Item2)), null, out var call);
            Assert.Null(call.FilterResult("secret", typeof(string)));
        });
    }

    [Theory]
    [InlineData("1 2", "secret")]
    [InlineData("1 masked 2", null)]
    [InlineData("1 unknown", "refused")]
    [InlineData("1 forbidden", "refused")]
    public void Every_target_of_a_call_brings_its_own_refusal_and_filters(string ids, string? expected)
    {
        using var engine = TestEngine.Of("""
            inst auth+ p { subject /; target t = /; action read if (t.id = "masked" or (t.id = "unknown" and t.absent)) { result = null; }; when t.id <> "forbidden"; }
            """);
        List<object> targets = [.. ids.Split(' ').Select(id => (object)new ObjectRef("Desk", id))];

        var refusal = Authorizer.Behind(engine.Authorizer).AdmitAll(Ann, new("read"), targets, Value.Missing, isOutgoing: false, out var call);

        Assert.Equal(expected, refusal is null ? call.FilterResult("secret", typeof(string)) : "refused");
    }
}
