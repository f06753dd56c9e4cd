using Ponder.Tests;

namespace Ponder.Storage.Tests;

/// <summary>The policies and people that the tests of the stores share.</summary>
internal static class Office
{
    public const string Policies = """
        inst auth+ reading { subject /staff; target /docs; action read, print; }
        inst auth+ auditing { subject /auditors; target /docs; action audit; }
        inst deleg+ (reading) lending { grantee /guests; valid time.duration(24); hops 2; }
        """;

    public static readonly ObjectRef Ann = new("User", "ann");
    public static readonly ObjectRef Bob = new("User", "bob");
    public static readonly ObjectRef Gus = new("User", "gus");
    public static readonly ObjectRef Hal = new("User", "hal");

    public static string People { get; } = TestEngine.Objects("User:ann /staff", "User:aud /auditors", "User:gus /guests", "User:hal /guests", "Doc:1 /docs", "Doc:2 /docs");
}
