namespace Ponder.Cli.Tests.Export;

internal static class Exports
{
    /// <summary>Exports <c>p.pdr</c> and <c>d.json</c> to <c>out</c>. The objects are the members of the domains file's "objects".</summary>
    public static Task<Printed> ExportAsync(this Workspace workspace, string format, string policies, string objects)
    {
        workspace.Write("p.pdr", policies);
        workspace.Write("d.json", $$"""{ "objects": { {{objects}} } }""");
        return workspace.RunAsync($"export ~/p.pdr --domains ~/d.json --format {format} -o ~/out");
    }

    public static PonderEngine Engine(this Workspace workspace) => new PonderBuilder().AddPolicies(workspace.PathOf("p.pdr")).AddDomains(workspace.PathOf("d.json")).Build();

    public static async Task AssertRefusedAsync(string format, string policies, string objects, int code, string message)
    {
        using var workspace = new Workspace();
        workspace.Write("out", "as it was");
        var run = await workspace.ExportAsync(format, policies, objects);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Equal((code, "", "as it was"), (run.Code, run.Out, File.ReadAllText(workspace.PathOf("out"))));
    }
}
