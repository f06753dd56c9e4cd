namespace Ponder.Cli.Tests;

/// <summary>The policies and objects that the commands' tests share.</summary>
internal static class Library
{
    public const string Policies = """
        inst auth+ borrow { subject /members; target /books; action borrow(days) if (days > 21) { in days = 21; }; when days > 0; }
        inst auth+ browse { subject /members; target /books; action browse; }
        inst auth+ lookUp { subject /staff; target /members; action lookUp { result.address = null; }; }
        inst auth- rare { subject /members - /staff; target /books/rare; action *; }
        inst auth+ lock { subject /staff; target /doors; action lock; when time.after("1800") and context.onSite; }
        inst refrain hush { subject /staff; target /; action shout; }
        inst deleg+ (lookUp) helpOut { grantee /members; }
        inst deleg- (lookUp) notChildren { grantee /members/children; }
        """;

    public const string Domains = """
        {
          "domains": { "/staff": { "in": ["/members"] } },
          "objects": {
            "User:ida": { "in": ["/staff"] },
            "User:max": { "in": ["/members"] },
            "User:zoë": { "in": ["/members/children"] },
            "Book:atlas": { "in": ["/books/rare"] },
            "Book:novel": { "in": ["/books"] },
            "Door:front": { "in": ["/doors"] }
          }
        }
        """;

    /// <summary>A workspace that holds <c>library.pdr</c> and <c>domains.json</c>.</summary>
    public static Workspace Open()
    {
        var workspace = new Workspace();
        workspace.Write("library.pdr", Policies);
        workspace.Write("domains.json", Domains);
        return workspace;
    }

    /// <summary>A scenario whose steps start on line 2, and are written with single quotes.</summary>
    public static string Scenario(params string[] steps) =>
        $"{{ 'policies': 'library.pdr', 'domains': 'domains.json', 'steps': [\n{string.Join(",\n", steps)}\n] }}".Replace('\'', '"');
}
