namespace Ponder.Queries.Tests;

/// <summary>Writes random policies over <see cref="Doc"/>.</summary>
internal sealed class PolicyGenerator(Random random)
{
    private int _variables;

    public string Policies() => string.Join('\n', [
        $"inst auth+ base {{ subject s = /staff; target t = {Scope(1)}; action read(size); when {Test(1)}; }}",
        $"inst deleg+ (base) share {{ grantee /staff + /guests; hops 2; {Maybe($"target {Domain()};")} }}",
        Maybe($"inst deleg- (base) keep {{ subject <User> {{{Person()}}}; grantee /guests; target {Domain()}; }}"),
        .. Enumerable.Range(0, random.Next(4)).Select(Policy)]);

    private string Policy(int number)
    {
        var kind = random.Pick("auth+", "auth+", "auth-", "refrain");
        var filters = kind == "auth+" && random.Next(3) == 0 ? $"if ({Test(0)}) {{ in size = {Number(0)}; }} if (size > 1) {{ result = null; }}" : "";
        var subject = random.Pick("/staff", "/staff", "/guests", "/", "<User> {t.owner}", $"<User> {{{Person()}}}");
        return $"inst {kind} p{number} {{ subject s = {subject}; target t = {Scope(2)}; action read(size) {filters}; {Maybe($"when {Test(2)};")} }}";
    }

    private string Maybe(string text) => random.Next(3) == 0 ? "" : text;

    private string Person() => $"\"{random.Pick("ann", "bob", "cy", "7")}\"";

    private string Domain() => random.Pick("/", "/docs", "/docs", "/docs/north", "/docs/south/2025", "/docs/Köln", "/contracts", "/signed", "/linked", "/picked");

    private string Scope(int depth) => random.Next(depth == 0 ? 3 : 8) switch
    {
        < 2 => Domain(),
        2 => random.Pick("/docs", "(<Contract> /)", "(<Memo> /docs)", "(<Doc> {1, 2, \"c1\", s.id})"),
        3 or 4 or 5 => $"({Scope(depth - 1)} {random.Pick("+", "+", "-", "^")} {Scope(depth - 1)})",
        _ => $"{Domain()}->select({Variable(out var d)} | {d}.{random.Pick("level > 1", "rank = 1", "isPublic", "owner <> s.id")})",
    };

    private string Variable(out string name) => name = $"v{_variables++}";

    private string Order() => random.Pick("=", "<>", "<", "<=", ">", ">=");

    private string Test(int depth) => random.Next(depth == 0 ? 9 : 16) switch
    {
        0 or 1 => $"{Number(depth)} {Order()} {Number(0)}",
        2 => $"{Text()} {random.Pick("=", "<>")} {Text()}",
        3 => $"{Text()}.{random.Pick("startsWith", "endsWith", "contains")}({Text()})",
        4 => $"{random.Pick("t.created", "t.changed", "t.created + \"7d\"", "t.changed - \"1h\"")} {Order()} {random.Pick("time.now()", "time.now() - \"1d\"", "s.any")}",
        5 => $"{random.Pick("t.level", "t.folder", "t.folder.level", "t.tags", "t.score", "t.rank", "t.number", "t.level + 1")} {random.Pick("=", "<>")} null",
        6 => $"{random.Pick("t.status", "t.goal", "t.editor", "t.id", "t.level", "t.score", "t.due", "t.isPublic", "t.folder", "t.rank")} {random.Pick("=", "<>")} s.any",
        7 => random.Pick("t.isPublic", "t.urgent", "t.status = \"Final\"", "t.folder in /folders/ann", "t.oclIsKindOf(Contract)", "t in /picked", $"t.score {Order()} 0.3", $"t.due {Order()} time.date()"),
        8 => random.Pick($"{Text()} in t.tags", $"{Text()} in s.friends", "t.notes->isEmpty()", "t.tags->includesAll(s.friends)"),
        9 => $"not ({Test(depth - 1)})",
        10 => $"t.notes->{random.Pick("exists", "forAll")}({Variable(out var n)} | {n}.stars {Order()} {Number(0)} {random.Pick("and", "or")} {n}.author = {Text()})",
        11 => $"(if {Test(depth - 1)} then {Test(0)} else {Test(0)} endif)",
        _ => $"({Test(depth - 1)}) {random.Pick("and", "or", "or", "xor", "implies")} ({Test(depth - 1)})",
    };

    private string Number(int depth) => random.Next(depth == 0 ? 5 : 9) switch
    {
        < 3 => random.Pick("t.level", "t.pages", "t.amount", "t.folder.level", "t.title.size()", "t.notes->size()"),
        < 5 => random.Pick("0", "1", "2", "1.5", "7", "s.limit", "size"),
        < 8 => $"({Number(0)} {random.Pick("+", "-", "*", "/", "mod")} {Number(0)})",
        _ => random.Pick($"(if t.isPublic then {Number(0)} else {Number(0)} endif)", $"t.notes->select({Variable(out var n)} | {n}.stars > {Number(0)})->size()"),
    };

    private string Text() => random.Pick("t.owner", "t.owner", "t.title", "t.folder.name", "s.id", Person(), "\"Ann\"", "\"an\"", "\"\"", "\"%\"");
}
