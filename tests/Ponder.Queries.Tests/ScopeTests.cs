namespace Ponder.Queries.Tests;

public sealed class ScopeTests(Databases databases)
{
    private static readonly string[] Scopes =
    [
        "/docs/north", "/docs/north/2026", "/docs/\"a/b\"", "/docs/Köln", "/contracts", "/signed", "/linked", "/picked", "/picked/inner",
        "/docs/north + /contracts", "/docs - /docs/south", "/docs/north ^ /contracts", "<Contract> /", "<Memo> /docs", "<ISigned> /",
        "<Doc> {7, \"c1\", \"ann\", \"007\"}", "<Doc> {s.id}", "<Doc> {s.favourites}", "/docs->select(d | d.level > 1)", "/docs->select(d | d.rank = 1)", "/docs->select(d | d.rank = null)",
    ];

    public static MatrixTheoryData<Backend, string> Cases => new(Enum.GetValues<Backend>(), Scopes);

    /// <summary>Stores some rows, and puts some of their domains inside others.</summary>
    public static ChangeSet Directory() => new ChangeSet()
        .AddDomain("/docs/south/2025", "/linked").AddDomain("/docs/North", "/linked").AddDomain("/signed", "/picked/inner")
        .AddMember(new("Doc", "3"), "/picked").AddMember(new("Doc", "4"), "/picked/inner").AddMember(new("Doc", "20"), "/picked")
        .AddMember(new("Contract", "c2"), "/picked").AddMember(new("User", "6"), "/picked").AddMember(new("Doc", "9"), "/docs/north")
        .PutObject(new PonderObject("Doc", "12").With("rank", "high"))
        .PutObject(new PonderObject("Contract", "c1").With("rank", 1)).PutObject(new PonderObject("Contract", "c2").With("rank", 2));

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_scope_holds_the_same_rows_as_in_a_check(Backend backend, string scope)
    {
        var subject = Rows.User("7").With("favourites", new object[] { 1, "2", new ObjectRef("Contract", "c1") });
        using var permits = Rows.Engine($"inst auth+ p {{ subject s = /staff; target {scope}; action read; }}");
        using var forbids = Rows.Engine($"inst auth+ p {{ subject /staff; target /; action *; }} inst refrain r {{ subject s = /staff; target {scope}; action read; }}");
        await permits.Administrator.ApplyAsync(Directory());
        await forbids.Administrator.ApplyAsync(Directory());

        Assert.NotEmpty(databases.Agree(backend, permits, subject));
        Assert.NotEmpty(databases.Agree(backend, forbids, subject));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public void A_row_that_is_named_by_another_of_its_ids_is_forbidden_and_not_permitted(Backend backend)
    {
        using var all = Rows.Engine("inst auth+ p { subject /staff; target /; action read; }");
        var valid = databases.Agree(backend, all, Rows.User("ann"));
        var contract = databases.Docs.First(doc => doc is Contract { Number: "c1" } && valid.Contains(doc.Id)).Id;
        using var permits = Rows.Engine($"inst auth+ p {{ subject /staff; target <Doc> {{{contract}}}; action read; }}");
        using var excepts = Rows.Engine($"inst auth+ p {{ subject /staff; target / - <Doc> {{{contract}}}; action read; }}");
        using var forbids = Rows.Engine($"inst auth+ p {{ subject /staff; target /; action *; }} inst auth- n {{ subject /staff; target <Doc> {{\"{contract}\"}}; action read; }}");

        Assert.Empty(databases.Agree(backend, permits, Rows.User("ann")));
        Assert.Equal(valid.Except([contract]), databases.Agree(backend, excepts, Rows.User("ann")));
        Assert.Equal(valid.Except([contract]), databases.Agree(backend, forbids, Rows.User("ann")));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public void The_subject_scope_may_read_the_row(Backend backend)
    {
        using var engine = Rows.Engine("inst auth+ p { subject <User> {t.owner, t.tags}; target t = /docs; action read; }");

        Assert.NotEmpty(databases.Agree(backend, engine, Rows.User("ann")));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public void A_row_without_an_id_or_a_segment_is_left_out(Backend backend)
    {
        using var engine = Rows.Engine("inst auth+ p { subject /staff; target /; action read; }");
        var broken = databases.Docs.Where(doc => string.IsNullOrEmpty(doc.Branch) || doc.Year is null || doc is Contract { Number: null or "" } or Letter { Signer: null or "" }).ToList();

        Assert.NotEmpty(broken);
        Assert.Equal(databases.Docs.Except(broken).Select(doc => doc.Id), databases.Agree(backend, engine, Rows.User("ann")));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public void A_query_over_a_subclass_has_the_descriptions_of_its_bases(Backend backend)
    {
        using var engine = Rows.Engine("inst auth+ p { subject /staff; target /signed - /docs/north; action read; }");
        var ann = Rows.User("ann");
        var expected = databases.Docs.OfType<Letter>().Count(letter => engine.Authorizer.Check(ann, "read", letter).IsPermitted);

        Assert.NotEqual(0, expected);
        Assert.Equal(expected, databases.Query(backend, docs => docs.OfType<Letter>().WherePermitted(engine.Authorizer, ann, "read").Count()));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public void Selectors_may_go_through_navigations_and_ToString(Backend backend)
    {
        var id = Rows.Guids[0].ToString();
        using var engine = new PonderBuilder()
            .AddPolicyText($"inst auth+ p {{ subject /staff; target /docs - /docs/\"{id}\" - /docs/\"{Rows.Guids[1].ToString().ToUpperInvariant()}\"; action read; }}")
            .Describe<Doc>(doc => doc.Id, "/docs", doc => doc.Folder.Id.ToString(), doc => doc.Folder.Name ?? "none", doc => doc.Goal)
            .Build();

        var found = databases.Agree(backend, engine, Rows.User("ann"));

        Assert.Equal(databases.Docs.Where(doc => doc.Folder is not null && doc.Folder.Id != Rows.Guids[0]).Select(doc => doc.Id), found);
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public async Task Many_policies_and_many_stored_rows_still_make_one_query(Backend backend)
    {
        using var engine = Rows.Engine(string.Concat(Enumerable.Range(0, 1500).Select(n => $"inst auth+ p{n} {{ subject /staff; target /docs/b{n}; action read; }}\n"))
            + "inst auth+ picked { subject /staff; target /picked; action read; }");
        await engine.Administrator.ApplyAsync(Enumerable.Range(100, 40_000).Aggregate(new ChangeSet(), (changes, n) => changes.AddMember(new("Doc", $"{n}"), "/picked")));

        Assert.All(databases.Agree(backend, engine, Rows.User("ann")), id => Assert.True(id >= 100));
    }
}
