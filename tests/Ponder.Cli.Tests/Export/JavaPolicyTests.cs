using System.Text.Json;

namespace Ponder.Cli.Tests.Export;

public sealed class JavaPolicyTests
{
    // Makes the checks that the JDK's own classes make before they touch a file or a property.
    private const string Probe = """
        import java.io.*;
        import java.util.*;

        public class Probe {
            public static void main(String[] arguments) throws IOException {
                BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
                for (String line; (line = input.readLine()) != null;) {
                    String action = line.split(" ", 2)[0], name = line.split(" ", 2)[1];
                    try {
                        if (!name.startsWith("/")) {
                            String value = action.equals("read") ? System.getProperty(name) : System.setProperty(name, "1");
                        } else if (action.equals("read")) {
                            new File(name).exists();
                        } else if (action.equals("write")) {
                            new File(name).canWrite();
                        } else {
                            new File(name).delete();
                        }
                        System.out.println(line + " True");
                    } catch (SecurityException denied) {
                        System.out.println(line + " False");
                    }
                }
            }
        }
        """;

    private const string ReadAll = "inst auth+ p { subject /a; target /b; action read; }";

    [Fact]
    public async Task The_JDK_permits_exactly_what_Check_permits()
    {
        var (java, javac) = (Programs.Find("java"), Programs.Find("javac"));
        Assert.SkipWhen(java is null || javac is null, "A JDK is not on the PATH.");
        Assert.SkipWhen((await Programs.RunAsync(java, ["-Djava.security.manager", "-version"])).Code != 0, "This JDK has no security manager.");
        using var workspace = new Workspace();
        var data = workspace.PathOf("data");
        (string Object, string Folder)[] programs = [("Code:viewer", "view er%2D#é"), ("Code:editor", "editor"), ("Code:stranger", "editor/inner")];
        (string Object, string Name)[] resources =
        [
            ("Folder:docs", $"{data}/docs"), ("Folder:docs", $"{data}/docs/a/b.txt"), ("File:log", $"{data}/docs/log"), ("File:odd", $"{data}/q\"; \\ é$x"),
            ("File:unknown", $"{data}/docs2"), ("File:unknown", $"{data}/docs/../key"), ("Property:mode", "app.mode"), ("Property:unknown", "app.mode.x"),
        ];
        string Entry(string item, string domain, string attribute, string value) =>
            $$"""{{JsonSerializer.Serialize(item)}}: { "in": ["{{domain}}"], "attributes": { "{{attribute}}": {{JsonSerializer.Serialize(value)}} } },""";
        (await workspace.ExportAsync(
            "java-policy",
            """
            inst auth+ /"look */ \";" { subject /code; target /data + /settings; action read; }
            inst auth+ edit { subject /code/editors; target /data + /settings; action *; }
            inst auth- keep { subject /code; target /data/docs; action delete; }
            inst refrain steady { subject /code; target /settings; action write; }
            inst auth+ log { subject /code; target /data/docs/logs; action write; }
            """,
            Entry("Code:viewer", "/code", "codeBase", workspace.PathOf(programs[0].Folder) + "/") + Entry("Code:editor", "/code/editors", "codeBase", workspace.PathOf("editor") + "/")
            + Entry("Code:x\ngrant { permission java.security.AllPermission; };", "/code", "codeBase", "/absent.jar")
            + Entry("Folder:docs", "/data/docs", "path", $"{data}/docs/") + Entry("File:log", "/data/docs/logs", "path", resources[2].Name)
            + Entry("File:odd", "/data", "path", resources[3].Name) + Entry("Property:mode", "/settings", "property", "app.mode"))).Succeeded();
        (await Programs.RunAsync(javac, [workspace.Write("Probe.java", Probe)])).Succeeded();
        await using var engine = workspace.Engine();
        List<int> permitted = [];
        foreach (var (code, folder) in programs)
        {
            File.Copy(workspace.PathOf("Probe.class"), Path.Combine(Directory.CreateDirectory(workspace.PathOf(folder)).FullName, "Probe.class"));
            var requests = (
                from resource in resources
                from action in (string[])["read", "write", "delete"]
                where action != "delete" || resource.Name[0] == '/'
                select (Line: $"{action} {resource.Name}", engine.Authorizer.Check(ObjectRef.Parse(code), action, ObjectRef.Parse(resource.Object)).IsPermitted)).ToList();
            string[] options = ["-Djava.security.manager", $"-Djava.security.policy=={workspace.PathOf("out")}", "-cp", workspace.PathOf(folder), "Probe"];
            var run = (await Programs.RunAsync(java, options, string.Join('\n', requests.Select(request => request.Line)))).Succeeded();
            Assert.Equal(requests.Select(request => $"{request.Line} {request.IsPermitted}"), run.Lines);
            permitted.Add(requests.Count(request => request.IsPermitted));
        }

        Assert.Equal([6, 10, 0], permitted);
    }

    [Theory]
    [InlineData("""{ "path": "/srv/data/key" }""", 1, "'/p' cannot be exported: granting Code:a 'read' on Folder:b would also grant Code:a 'read' on Thing:x")]
    [InlineData("""{ "path": "/SRV/Data" }""", 1, "would also grant Code:a 'read' on Thing:x")]
    [InlineData("""{ "codeBase": "/opt/a/" }""", 1, "would also grant Thing:x 'read' on Folder:b")]
    [InlineData("""{ "path": "/srv/${user.home}" }""", 2, "which Java expands")]
    [InlineData("""{ "property": "${a}" }""", 2, "which Java expands")]
    [InlineData("""{ "property": "user.*" }""", 2, "wildcard")]
    [InlineData("""{ "path": "/srv/-" }""", 2, "wildcard")]
    [InlineData("""{ "path": "/srv/-/" }""", 2, "wildcard")]
    [InlineData("""{ "path": "/srv/a*" }""", 2, "wildcard")]
    [InlineData("""{ "codeBase": "/opt/*" }""", 2, "wildcard")]
    [InlineData("""{ "path": "<<ALL FILES>>" }""", 2, "is not a full path")]
    [InlineData("""{ "path": "/srv/x/../data/key" }""", 2, "'..'")]
    [InlineData("""{ "path": "//" }""", 2, "is empty")]
    [InlineData("""{ "path": "/a\nb" }""", 2, "control character")]
    public Task What_Java_would_widen_is_refused(string attributes, int code, string message) => Exports.AssertRefusedAsync(
        "java-policy",
        ReadAll,
        $$"""
        "Code:a": { "in": ["/a"], "attributes": { "codeBase": "/opt/a" } },
        "Folder:b": { "in": ["/b"], "attributes": { "path": "/srv/data/" } },
        "Thing:x": { "attributes": {{attributes}} }
        """,
        code,
        message);
}
