using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Ponder.Queries.Tests;

public sealed class QueryTests(Databases databases)
{
    private const string Owners = "inst auth+ own { subject s = /staff; target t = /docs; action read; when t.owner = s.id; }";

    private const string Masked = """
        inst auth+ all { subject /staff; target /docs; action read; }
        inst auth+ masked { subject /nurses; target t = /docs; action read(size) { result.title = null; } if (t.level > 1) { in size = t.amount; }; when t.isPublic; }
        """;

    private static readonly PonderObject Ann = Rows.User("ann");

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public void There_are_no_rows_when_nothing_permits(Backend backend)
    {
        using var engine = Rows.Engine(Owners);

        Assert.Empty(databases.Agree(backend, engine, new PonderObject("User", "ann")));
        Assert.Empty(databases.Agree(backend, engine, subject: null));
        Assert.Empty(databases.Agree(backend, engine, subject: "ann"));
        Assert.False(databases.Query(backend, docs => docs.WherePermitted(engine.Authorizer, Ann, "shred").Any()));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public void A_row_that_several_policies_permit_comes_once_and_pages_are_full(Backend backend)
    {
        using var engine = Rows.Engine(Owners + "inst auth+ noted { subject /staff; target t = /docs; action read; when t.notes->exists(n | n.stars > 0); }");
        var all = databases.Agree(backend, engine, Ann);

        var (count, page) = databases.Query(backend, docs => docs.WherePermitted(engine.Authorizer, Ann, "ReadAsync") is var permitted
            ? (permitted.Count(), permitted.OrderBy(doc => doc.Id).Skip(10).Take(10).Select(doc => doc.Id).ToList())
            : default);

        Assert.Equal(all.Count, count);
        Assert.Equal(all[10..20], page);
    }

    [Theory]
    [InlineData(Backend.Sqlite)]
    [InlineData(Backend.Postgres)]
    public void Two_users_share_one_compiled_query_and_nothing_of_the_first_remains(Backend backend)
    {
        using var engine = Rows.Engine("inst auth+ own { subject s = /staff; target t = /docs; action read; when t.owner = s.id and t.title in s.titles and t.pages < 987; }");
        List<string> compiled = [];
        List<string> commands = [];
        using var opened = databases.Open(backend);
        var options = new DbContextOptionsBuilder().LogTo(
            (id, _) => id == CoreEventId.QueryCompilationStarting || id == RelationalEventId.CommandExecuted,
            data => (data is CommandExecutedEventData ? commands : compiled).Add((data as CommandExecutedEventData)?.Command.CommandText));
        var connection = opened.Database.GetDbConnection();
        using var archive = new Archive((backend == Backend.Sqlite ? options.UseSqlite(connection) : options.UseNpgsql(connection)).Options);

        foreach (var (user, titles) in new[] { ("ann", new[] { "plan", "axb", "été" }), ("bob", ["Plan", "a_b", "it's"]) })
        {
            var found = archive.Docs.WherePermitted(engine.Authorizer, Rows.User(user).With("titles", titles), "read").ToList();
            Assert.NotEmpty(found);
            Assert.All(found, doc => Assert.True(doc.Owner == user && titles.Contains(doc.Title)));
        }

        Assert.Single(compiled);
        Assert.Equal(commands[0], commands[1]);
        Assert.DoesNotMatch("'ann'|'plan'|987", commands[0]);
    }

    [Theory]
    [InlineData("isOdd(t.pages)", "isOdd(t.pages)", "C# code")]
    [InlineData("linq(\"t.Pages > 1\")", "linq(\"t.Pages > 1\")", "C# code")]
    [InlineData("t.level > 1 and t.slug = \"doc-1\"", "t.slug", "Doc.Slug")]
    [InlineData("t.pages / 3 + 1 > 2", "t.pages / 3 + 1", "division")]
    [InlineData("t.score > t.level", "t.score > t.level", "floating-point")]
    [InlineData("t.seen < time.now()", "t.seen < time.now()", "SQLite cannot order")]
    [InlineData("t.status.startsWith(\"F\")", "t.status.startsWith(\"F\")", "Status")]
    [InlineData("t.title = s.badge", "t.title = s.badge", "Guid")]
    [InlineData("t.title.toLower() = t.owner", "t.title.toLower() = t.owner", "case")]
    [InlineData("date(t.title) < time.date()", "date(t.title)", "text as a time")]
    public void What_SQL_cannot_express_is_an_error_that_names_the_policy_and_the_part(string condition, string part, string reason)
    {
        foreach (var sign in "+-")
        {
            using var engine = Rows.Engine(
                $"{Owners}\ninst auth{sign} awkward {{ subject s = /staff; target t = /docs; action read; when {condition}; }}",
                builder => builder.AddFunction("isOdd", (long number) => number % 2 == 1));

            var error = Assert.Throws<NotSupportedException>(() => databases.Query(Backend.Sqlite, docs => docs.WherePermitted(engine.Authorizer, Ann.With("badge", Guid.Empty), "read")));

            Assert.Contains($"The policy /awkward cannot be turned into a query: '{part}' at policies.pdr", error.Message);
            Assert.Contains(reason, error.Message);
        }
    }

    [Fact]
    public void A_part_that_cannot_matter_for_this_subject_is_no_obstacle()
    {
        using var engine = Rows.Engine(
            "inst auth+ p { subject s = /staff; target t = /docs; action read; when isOdd(t.pages) or isOdd(s.rank); }",
            builder => builder.AddFunction("isOdd", (long number) => number % 2 == 1));

        Assert.NotEmpty(databases.Agree(Backend.Sqlite, engine, Ann.With("rank", 1)));
        Assert.Throws<NotSupportedException>(() => databases.Agree(Backend.Sqlite, engine, Ann.With("rank", 2)));
    }

    [Fact]
    public void A_condition_that_doubles_at_every_level_is_refused()
    {
        using var engine = Rows.Engine($"inst auth+ p {{ subject /staff; target t = /docs; action read; when {string.Join(" xor ", Enumerable.Range(0, 60).Select(n => $"t.level > {n}"))}; }}");

        Assert.Contains("more than 100000 parts", Assert.Throws<NotSupportedException>(() => databases.Agree(Backend.Memory, engine, Ann)).Message);
    }

    [Fact]
    public void A_class_that_is_not_described_is_an_error()
    {
        using var engine = Rows.Engine(Owners);

        var error = Assert.Throws<InvalidOperationException>(() => Array.Empty<Note>().AsQueryable().WherePermitted(engine.Authorizer, Ann, "read"));

        Assert.Contains("Describe<Note>", error.Message);
    }

    [Fact]
    public void Rows_that_owe_filters_are_refused_unless_the_caller_says_what_to_do()
    {
        using var engine = Rows.Engine(Masked);

        var error = Assert.Throws<InvalidOperationException>(() => databases.Agree(Backend.Sqlite, engine, Ann.In("/nurses")));

        Assert.Contains("/masked", error.Message);
        Assert.Contains("FilteredRows.Include", error.Message);
        Assert.NotEmpty(databases.Agree(Backend.Sqlite, engine, Ann));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public void Rows_that_owe_filters_can_be_included_or_left_out(Backend backend)
    {
        using var engine = Rows.Engine(Masked);
        var nurse = Ann.In("/nurses");

        var included = databases.Agree(backend, engine, nurse, new { size = 1 }, filtered: FilteredRows.Include);
        var withoutArgument = databases.Agree(backend, engine, nurse, filtered: FilteredRows.Include);
        var excluded = databases.Agree(backend, engine, nurse, filtered: FilteredRows.Exclude);

        Assert.True(included.Count > withoutArgument.Count && withoutArgument.Count > excluded.Count);
        Assert.All(included, id => Assert.NotNull(databases.Docs[id - 1].IsPublic));
        Assert.All(excluded, id => Assert.False(databases.Docs[id - 1].IsPublic));
    }

    [Fact]
    public void Text_with_a_NUL_does_not_pass_for_its_start_in_SQLite()
    {
        using var engine = Rows.Engine("inst auth+ p { subject /staff; target t = /folders; action read; when t.name.endsWith(\".org\") or t.name.size() = 5; }");
        using var archive = new Archive(new DbContextOptionsBuilder().UseSqlite("Data Source=:memory:").Options);
        archive.Database.OpenConnection();
        archive.Database.EnsureCreated();
        archive.AddRange(new Folder { Name = "a.org" }, new Folder { Name = "a.org\0.com" });
        archive.SaveChanges();

        Assert.Equal(["a.org"], archive.Folders.WherePermitted(engine.Authorizer, Ann, "read").Select(folder => folder.Name));
    }
}
