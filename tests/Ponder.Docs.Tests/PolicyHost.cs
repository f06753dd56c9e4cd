namespace Ponder.Docs.Tests;

/// <summary>Loads a page's policies as an application would, with the registrations that the manual's examples rely on.</summary>
internal static class PolicyHost
{
    public static void Load(string text, string page)
    {
        var builder = new PonderBuilder().AddPolicyText(text, page);
        builder.Recipe.IgnoresMissingHandlers = true;
        builder.Build().Dispose();
    }
}
