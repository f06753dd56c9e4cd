using System.Text;
using System.Text.RegularExpressions;

namespace Ponder.Cli.Tests.Export;

public sealed class WindowsTemplateTests
{
    // The parts of MS-GPSB 2.2, 2.2.6, 2.2.9 and 2.2.10, and of MS-DTYP 2.4.2.1 and 2.5.1.1, that a template uses. Only 2.2 allows the empty list.
    private const string Sid = @"S-1-[0-9]{1,10}(-[0-9]{1,10})+";
    private const string SidList = $@"[ \t]*=[ \t]*(\*{Sid}([ \t]*,[ \t]*\*{Sid})*)?\r\n";
    private const string Dacl = $@"D:(P|AR|AI)*(\(A;(CI|OI)*;(FR|FW|FX|SD|RC)+;;;{Sid}\))*";
    private const string Template = @"\A\[Unicode\]\r\nUnicode=yes\r\n\[Version\]\r\nsignature=""\$CHICAGO\$""\r\nRevision=1\r\n"
        + $@"(\[Privilege Rights\]\r\n(Se[A-Za-z]+(Right|Privilege){SidList})+"
        + $@"|\[Group Membership\]\r\n(\*{Sid}__Members{SidList})+"
        + $@"|\[File Security\]\r\n(""[\x20\x21\x23-\x7E]*"",[012],""{Dacl}""\r\n)+)+\z";

    private const string Objects = """
        "User:ann": { "in": ["/staff"], "attributes": { "sid": "S-1-5-21-1-2-3-1001" } },
        "User:bob": { "in": ["/staff", "/leavers"], "attributes": { "sid": "S-1-5-21-1-2-3-1002" } },
        "Group:remote": { "in": ["/groups"], "attributes": { "sid": "S-1-5-32-555", "group": true } },
        "Computer:srv": { "in": ["/computers"], "attributes": { "computer": true } },
        "Folder:plans": { "in": ["/files"], "attributes": { "path": "D:\\Plans, 2027; [draft]\\" } },
        "File:pay": { "in": ["/secret"], "attributes": { "path": "D:\\Plans, 2027; [draft]\\pay.xlsx" } },
        """;

    [Fact]
    public async Task A_template_has_the_published_form_and_only_what_is_permitted()
    {
        using var workspace = new Workspace();
        (await workspace.ExportAsync(
            "windows-template",
            """
            inst auth+ join { subject /staff; target /groups; action member; }
            inst auth+ work { subject /staff; target /files; action read, write; }
            inst auth+ logon { subject /staff; target /computers; action se_interactive_logon_right; }
            inst auth+ boss { subject <User> {"ann"}; target /computers; action *; }
            inst auth- noDebug { subject /staff; target /computers; action SeDebugPrivilege; }
            inst auth- leaving { subject /leavers; target /files + /groups; action write, member; }
            """,
            Objects)).Succeeded();
        var bytes = File.ReadAllBytes(workspace.PathOf("out"));
        var text = Encoding.Unicode.GetString(bytes[2..]);
        Assert.Equal([0xFF, 0xFE], bytes[..2]);
        Assert.Matches(new Regex(Template), text);
        Assert.Equal(
            """
            [Privilege Rights]
            SeDebugPrivilege =
            SeInteractiveLogonRight = *S-1-5-21-1-2-3-1001,*S-1-5-21-1-2-3-1002
            [Group Membership]
            *S-1-5-32-555__Members = *S-1-5-21-1-2-3-1001
            [File Security]
            "D:\Plans, 2027; [draft]",0,"D:PAR(A;OICI;FRFW;;;S-1-5-21-1-2-3-1001)(A;OICI;FR;;;S-1-5-21-1-2-3-1002)(A;OICI;RC;;;S-1-3-4)"
            "D:\Plans, 2027; [draft]\pay.xlsx",0,"D:PAR(A;;RC;;;S-1-3-4)"
            """.ReplaceLineEndings("\n").Split('\n'),
            text.Split("\r\n")[5..^1]);
    }

    [Theory]
    [InlineData("{ subject /groups; target /files; action read; } auth+ q { subject /staff; target /groups; action member; }", "{}", "would also grant User:ann 'read' on Folder:plans")]
    [InlineData("{ subject /x; target /files; action read; }", """{ "sid": "S-1-1-0" }""", "granting Thing:x 'read' on Folder:plans would also grant")]
    [InlineData("{ subject /x; target /files; action read; }", """{ "sid": "S-1-5-21-1-2-3-513" }""", "would also grant")]
    [InlineData("{ subject /x; target /files; action read; }", """{ "sid": "S-1-5-21-1-2-3-1002" }""", "would also grant User:bob 'read'")]
    [InlineData("{ subject /staff; target /files; action read; }", """{ "path": "d:\\PLANS, 2027; [draft]" }""", "would also grant User:ann 'read' on Thing:x")]
    [InlineData("{ subject /staff; target /computers; action SeBackupPrivilege; }", "{}", "would also grant User:ann 'read' on File:pay")]
    [InlineData("{ subject /staff; target /x; action member; }", """{ "sid": "S-1-5-32-544", "group": true }""", "would also grant User:ann 'read' on File:pay")]
    [InlineData("{ subject /staff; target /computers; action SeShutdownPrivilege; }", """{ "computer": true }""", "'SeShutdownPrivilege' on Thing:x")]
    [InlineData("{ subject /staff; target /computers; action SeDenyBatchLogonRight; }", "{}", "has no action 'SeDenyBatchLogonRight'")]
    public Task What_Windows_would_widen_is_refused(string policy, string attributes, string message) =>
        Exports.AssertRefusedAsync("windows-template", $"inst auth+ p {policy}", With(attributes), 1, message);

    [Theory]
    [InlineData("""{ "sid": "S-1-5-18)(A;;FA;;;WD" }""", "is not a security identifier")]
    [InlineData("""{ "sid": "S-1-5-018" }""", "is not a security identifier")]
    [InlineData("""{ "sid": "S-1-3-0" }""", "whoever creates or owns")]
    [InlineData("""{ "sid": "S-1-1-0", "group": true }""", "whose members a template can set")]
    [InlineData("""{ "computer": "yes" }""", "is not true or false")]
    [InlineData("""{ "path": "/srv" }""", "is not a Windows path")]
    [InlineData("""{ "path": "C:\\%TEMP%" }""", "which Windows expands")]
    [InlineData("""{ "path": "C:\\Café" }""", "outside ASCII")]
    [InlineData("""{ "path": "C:\\a\",0,\"D:" }""", "Windows refuses")]
    [InlineData("""{ "path": "C:\\PROGRA~1" }""", "another file's name")]
    [InlineData("""{ "path": "C:\\a." }""", "another file's name")]
    public Task An_unclear_name_is_refused(string attributes, string message) =>
        Exports.AssertRefusedAsync("windows-template", "inst auth+ p { subject /staff; target /files; action read; }", With(attributes), 2, message);

    [Fact]
    public Task A_list_that_Windows_cannot_store_is_refused() => Exports.AssertRefusedAsync(
        "windows-template",
        "inst auth+ p { subject /staff; target /files; action read; }",
        Objects + string.Concat(Enumerable.Range(2000, 1900).Select(id => $$""" "User:{{id}}": { "in": ["/staff"], "attributes": { "sid": "S-1-5-21-1-2-3-{{id}}" } },""")),
        1,
        "more than Windows can store");

    private static string With(string attributes) => $$"""{{Objects}} "Thing:x": { "in": ["/x"], "attributes": {{attributes}} }""";
}
