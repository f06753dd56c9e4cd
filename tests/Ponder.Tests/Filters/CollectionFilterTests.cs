using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using static Ponder.Tests.Filters.Filtering;

namespace Ponder.Tests.Filters;

public sealed class CollectionFilterTests
{
    private const string Juniors = "{ result = result->select(p | p.grade < 5); result->each(p | p.salary = null); }";

    private static readonly Person[] Expected = [new("Ida", 1, null), new("Kit", 2, null)];

    [Fact]
    public void Ordered_collections_keep_their_type_and_order()
    {
        var staff = Person.Staff;
        AssertFiltered(staff);
        AssertFiltered(staff.ToList());
        AssertFiltered<IList<Person>>(staff);
        AssertFiltered<IReadOnlyCollection<Person>>([.. staff]);
        AssertFiltered(staff.ToImmutableArray());
        AssertFiltered(staff.ToImmutableList());
        AssertFiltered<IImmutableList<Person>>(staff.ToImmutableArray());
        AssertFiltered(ImmutableQueue.CreateRange(staff));
        AssertFiltered(ImmutableStack.CreateRange(Enumerable.Reverse(staff)));
        AssertFiltered(staff.AsReadOnly());
        AssertFiltered(new Collection<Person>(staff));
        AssertFiltered(new ObservableCollection<Person>(staff));
        AssertFiltered(new ReadOnlyObservableCollection<Person>(new(staff)));
        AssertFiltered(new Queue<Person>(staff));
        AssertFiltered(new ConcurrentQueue<Person>(staff));
        AssertFiltered(new Stack<Person>(Enumerable.Reverse(staff)));
        AssertFiltered(new LinkedList<Person>(staff));
        AssertFiltered(new ArraySegment<Person>(staff));
        AssertFiltered(staff.OrderBy(person => person.Name));
        AssertFiltered(staff.AsQueryable());
        AssertFiltered(new Wrapper(staff));
        Assert.Equal(Expected, Assert.IsType<List<Person>>(Result<object>(Juniors, staff.ToList())));
        Assert.Equal(Expected, Result<IEnumerable>(Juniors, staff.Select(person => person)).Cast<Person>());
    }

    [Fact]
    public void Sets_keep_their_type_and_comparer()
    {
        const string NoBob = "{ result = result->reject(n | n = \"bob\"); }";
        string[] names = ["ann", "bob"];
        var anyCase = StringComparer.OrdinalIgnoreCase;
        IReadOnlySet<string>[] sets =
        [
            Result(NoBob, names.ToHashSet(anyCase)), Result(NoBob, new SortedSet<string>(names, anyCase)), Result(NoBob, names.ToFrozenSet(anyCase)),
            Result(NoBob, names.ToImmutableHashSet(anyCase)), Result(NoBob, names.ToImmutableSortedSet(anyCase)), Result<IReadOnlySet<string>>(NoBob, names.ToHashSet(anyCase)),
        ];

        Assert.All(sets, set => Assert.Equal((1, true), (set.Count, set.Contains("ANN"))));
    }

    [Fact]
    public void A_dictionary_with_other_keys_is_a_collection_of_pairs()
    {
        var filtered = Result("{ result = result->select(e | e.value.grade < 5); result->each(e | e.value = null); }", Person.Staff.ToDictionary(person => person.Grade));
        Assert.Equal(new() { [1] = null, [2] = null }, filtered);
    }

    [Fact]
    public void A_subclass_keeps_its_own_fields_unless_they_could_hold_an_element()
    {
        var page = Result(Juniors, new Page(Person.Staff, number: 4));

        Assert.Equal(Expected, page);
        Assert.Equal(4, page.Number);
        AssertWithheld(Juniors, new Ranking(Person.Staff, Person.Staff[1]));
    }

    [Fact]
    public void Elements_that_are_only_selected_stay_exactly_as_they_were()
    {
        const string All = "{ result = result->select(x | x <> null); }";
        var instant = new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.FromHours(2));

        Assert.Equal([0.1 + 0.2, 1e-40], Result(All, new[] { 0.1 + 0.2, 1e-40 }));
        Assert.Equal(instant.Offset, Result(All, new[] { instant }.Select(x => x)).Single().Offset);
        Assert.Equal([FileShare.Read | FileShare.Delete], Result(All, new[] { FileShare.Read | FileShare.Delete }));
    }

    [Fact]
    public void A_lazy_sequence_is_filtered_as_it_is_read()
    {
        var read = 0;
        var filtered = Result(Juniors, Enumerable.Range(0, int.MaxValue).Select(i => Person.Staff[read++ % 3]));

        Assert.Equal(0, read);
        Assert.Equal(Expected, filtered.Take(2));
        Assert.Equal(3, read);
    }

    [Theory]
    [InlineData("if (result->size() > 2) " + Juniors, 2)]
    [InlineData("if (result->size() > 3) " + Juniors, 3)]
    [InlineData("{ result = result->select(p | p.grade < result->size()); }", 2)]
    public async Task A_filter_that_needs_the_whole_sequence_reads_it_once(string filters, int count)
    {
        var read = 0;
        IEnumerable<Person> Staff() => Person.Staff.Where(_ => ++read > 0);

        Assert.Equal(count, Result(filters, Staff()).Count());
        Assert.Equal(count, await Result(filters, Staff().ToAsyncEnumerable()).CountAsync());
        Assert.Equal(count, Result<IEnumerable>(filters, Staff()).Cast<Person>().Count());
        Assert.Equal(9, read);
    }

    [Fact]
    public async Task A_stream_stops_at_the_element_that_cannot_be_filtered()
    {
        object[] rows = [Person.Staff[0], new { Name = "Jo" }, Person.Staff[2]];
        await using var reader = Result("{ result->each(p | p.salary = null); }", rows.ToAsyncEnumerable()).GetAsyncEnumerator();

        Assert.True(await reader.MoveNextAsync());
        Assert.Equal(Expected[0], reader.Current);
        await Assert.ThrowsAsync<AccessDeniedException>(async () => await reader.MoveNextAsync());
    }

    [Fact]
    public void A_query_cannot_probe_a_masked_field() => Assert.Empty(Result(Juniors, Person.Staff.AsQueryable()).Where(person => person.Salary > 0));

    [Fact]
    public void A_sequence_that_throws_while_it_is_buffered_throws_its_own_exception() =>
        Assert.Throws<TimeoutException>(() => Result("if (result->notEmpty()) " + Juniors, Person.Staff.Select<Person, Person>(_ => throw new TimeoutException())));

    private static void AssertFiltered<T>(T original)
        where T : IEnumerable<Person>
    {
        Assert.Equal(Expected, Result(Juniors, original).ToArray());
        Assert.Equal(Person.Staff, original.ToArray());
    }

    private sealed class Wrapper(IEnumerable<Person> people) : IEnumerable<Person>
    {
        public IEnumerator<Person> GetEnumerator() => people.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    private sealed class Page(IEnumerable<Person> people, int number) : List<Person>(people)
    {
        public int Number => number;
    }

    private sealed class Ranking(IEnumerable<Person> people, Person best) : List<Person>(people)
    {
        public Person Best => best;
    }
}
