namespace Ponder.StoreRuns;

/// <summary>One store, and the engine that every run puts on it.</summary>
internal sealed record Store(string Kind, string Address)
{
    public const string Sqlite = "SQLite";
    public const string Postgres = "PostgreSQL";
    public const string KindVariable = "PONDER_RUN_STORE";
    public const string AddressVariable = "PONDER_RUN_ADDRESS";

    private const string Policies = """
        inst auth+ reading { subject /staff; target /docs; action read; }
        inst deleg+ (reading) lending { grantee /guests; }
        """;

    public static PonderObject Document { get; } = new PonderObject("Doc", "1").In("/docs");

    public static Store OfChild() => new(Environment.GetEnvironmentVariable(KindVariable), Environment.GetEnvironmentVariable(AddressVariable));

    public PonderEngine Open()
    {
        var builder = new PonderBuilder().AddPolicyText(Policies);
        return (Kind == Sqlite ? builder.UseSqlite(Address) : builder.UsePostgres(Address)).Build();
    }

    public bool Report(bool isMet, string figures)
    {
        Console.WriteLine($"{(isMet ? "met   " : "MISSED")} {Kind}: {figures}");
        return isMet;
    }
}
