namespace Ponder.Docs.Tests;

/// <summary>Loads a page's policies as an application would, with the registrations that the manual's examples rely on.</summary>
internal static class PolicyHost
{
    public static void Load(string text, string page) => new PonderBuilder().AddPolicyText(text, page).Build().Dispose();
}
