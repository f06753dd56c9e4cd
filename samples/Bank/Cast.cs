using Ponder;

namespace Bank;

/// <summary>The staff, whom domains.json describes, and the accounts that they work on.</summary>
internal static class Cast
{
    public static ObjectRef Ann { get; } = new("User", "ann");

    public static ObjectRef Meg { get; } = new("User", "meg");

    public static Account York { get; } = new(17, "Ida Marsh", "York", "TX-4471");

    public static Account Leeds { get; } = new(23, "Omar Reyes", "Leeds", "TX-9020");

    public static Account Frozen { get; } = new(31, "Lena Holt", "York", "TX-1188", Frozen: true);
}
