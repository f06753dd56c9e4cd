namespace Ponder.Syntax;

// PDR0001 to PDR0099: encodings, tokens and grammar.
internal static partial class Problems
{
    public static DiagnosticDescriptor InvalidEncoding => Error(
        "PDR0001", "Unreadable encoding", "{0}",
        "Policy files are UTF-8 or UTF-16. Most editors offer the encoding under 'Save as'.");

    public static DiagnosticDescriptor FileTooLarge => Error(
        "PDR0002", "File too large", "the file is larger than the limit of {0} MiB",
        "Split it into several files, and load their folder.");

    public static DiagnosticDescriptor TooManyErrors => Error(
        "PDR0003", "Too many errors", "too many errors: only the first {0} are shown",
        "Correct these, and check again.");

    public static DiagnosticDescriptor TooManyWarnings => Warning(
        "PDR0004", "Too many warnings", "too many warnings: only the first {0} are shown",
        "Correct these, and check again.");

    public static DiagnosticDescriptor UnexpectedCharacter => Error(
        "PDR0010", "Unexpected character", "unexpected character {0}",
        "Remove it, or put the text or path segment that holds it in double quotes. Comments start with // or /*.");

    public static DiagnosticDescriptor UnclosedText => Error(
        "PDR0011", "Unclosed text", "the text {0} has no closing quote",
        "Text ends with \" on the line where it starts. Write a quote inside it as \\\", and a backslash as \\\\.");

    public static DiagnosticDescriptor UnknownEscape => Error(
        "PDR0012", "Unknown escape", "the text {0} has an unknown escape",
        "The only escapes are \\\" and \\\\, so write a backslash twice.");

    public static DiagnosticDescriptor SingleQuotes => Error(
        "PDR0013", "Text in single quotes", "text goes in double quotes, unlike {0}",
        "Write it as \"text\".");

    public static DiagnosticDescriptor UnclosedComment => Error(
        "PDR0014", "Unclosed comment", "the comment that starts here has no closing */",
        "End it with */. If you meant every object, write / alone.");

    public static DiagnosticDescriptor MalformedNumber => Error(
        "PDR0015", "Malformed number", "'{0}' is not a number",
        "Numbers look like 12 or 0.5. Durations and times of day are text: \"10m\", \"16:00\".");

    public static DiagnosticDescriptor InexactNumber => Error(
        "PDR0016", "Number out of range", "the number {0} cannot be held exactly",
        "A number has at most 28 significant digits, and at most 28 after the point.");

    public static DiagnosticDescriptor EmptySegment => Error(
        "PDR0017", "Empty path segment", "the path '{0}' has an empty segment",
        "Separate segments with one /. Put a space before a comment that follows a path.");

    public static DiagnosticDescriptor WildcardInPath => Error(
        "PDR0018", "Wildcard in a path", "a path has no wildcards, but '{0}' has one",
        "A domain already stands for all its members, at any depth: write /docs for /docs/*. Put a space before a comment that follows a path.");

    public static DiagnosticDescriptor UnquotedSegment => Error(
        "PDR0019", "Path segment needs quotes", "the path '{0}' has a character that needs quotes",
        "Outside quotes a segment holds letters, digits, _ and inner -. Write /hosts/\"example.org\", and put spaces around a minus.");

    public static DiagnosticDescriptor KeywordCase => Error(
        "PDR0020", "Keyword in the wrong case", "'{0}' must be written '{1}'",
        "Keywords are lower case; only Set{...} has a capital.");

    public static DiagnosticDescriptor ForeignOperator => Error(
        "PDR0021", "Operator of another language", "Ponder writes '{0}' as '{1}' here",
        "Replace '{0}' with '{1}'.");

    public static DiagnosticDescriptor ExpectedToken => Error(
        "PDR0030", "Missing punctuation or keyword", "expected {1} but found {0}",
        "Add {1}, or look just before this for what was left unfinished.");

    public static DiagnosticDescriptor ExpectedName => Error(
        "PDR0031", "Missing name", "expected {1} but found {0}",
        "A name starts with a letter or _, and holds letters, digits and _.");

    public static DiagnosticDescriptor ExpectedEnd => Error(
        "PDR0032", "Missing semicolon or operator", "expected ';' but found {0}",
        "What comes before this is complete. End it with ';', or add the operator or comma that joins the two.");

    public static DiagnosticDescriptor UnclosedBlock => Error(
        "PDR0033", "Missing closing brace", "expected '}' but found {0}",
        "Close the block before starting anything else.");

    public static DiagnosticDescriptor ExpectedMember => Error(
        "PDR0034", "Missing definition", "expected a definition but found {0}",
        "A file or composite holds inst, type, import, int, real, string, boolean, set, constraint, event and script. Elements such as subject go inside a policy.");

    public static DiagnosticDescriptor ExpectedKind => Error(
        "PDR0035", "Missing policy kind", "expected a kind of policy but found {0}",
        "The kinds are auth+, auth-, refrain, oblig, deleg+, deleg-, meta, group, role, rel and mstruct.");

    public static DiagnosticDescriptor MissingIntroducer => Error(
        "PDR0036", "Missing inst or type", "'{0}' needs 'inst' or 'type' before it",
        "Write 'inst {0}' for a policy that takes effect, or 'type {0}' for one with parameters.");

    public static DiagnosticDescriptor ExpectedElement => Error(
        "PDR0037", "Missing policy element", "expected an element of the policy but found {0}",
        "The elements are subject, target, action, when, grantee, valid, hops, on, do and catch.");

    public static DiagnosticDescriptor RepeatedElement => Error(
        "PDR0038", "Repeated element", "the policy already has '{0}'",
        "Merge the two: join scopes with +, actions with a comma and conditions with 'and'.");

    public static DiagnosticDescriptor ExpectedExpression => Error(
        "PDR0039", "Missing value", "expected a value but found {0}",
        "A value is a name, a number, \"text\", true, false, null, Set{...} or an expression in parentheses.");

    public static DiagnosticDescriptor ExpectedScope => Error(
        "PDR0040", "Missing scope", "expected a scope but found {0}",
        "A scope is a path such as /staff, a name, or ids in braces such as {\"ann\"}. / alone is every object.");

    public static DiagnosticDescriptor ExpectedAction => Error(
        "PDR0041", "Missing action", "expected an action but found {0}",
        "List actions as in 'action read, pay(amount);', or write * for all.");

    public static DiagnosticDescriptor ExpectedEvent => Error(
        "PDR0042", "Missing event", "expected an event but found {0}",
        "An event looks like failed(user), 3 * failed(user) or timer.every(\"5m\").");

    public static DiagnosticDescriptor ExpectedActivity => Error(
        "PDR0043", "Missing call", "expected a call but found {0}",
        "A call looks like t.restart(), log(x) or /scripts/restart(x). Join calls with -> or ||.");

    public static DiagnosticDescriptor ExpectedAssignment => Error(
        "PDR0044", "Malformed filter", "expected {1} but found {0}",
        "A filter holds 'in p = e;', 'out p = e;', 'result = e;', 'result.field = e;' and 'result->each(r | r.field = e);'.");

    public static DiagnosticDescriptor OnlyOnType => Error(
        "PDR0045", "Instance written as a type", "only a type can have {0}",
        "Declare it with 'type', then make an instance: inst KIND name = TypeName(arguments);");

    public static DiagnosticDescriptor TypeWrittenAsInstance => Error(
        "PDR0046", "Type written as an instance", "the type '{0}' needs a body in braces, not '='",
        "Write 'inst' to make an instance, or 'extends Parent(arguments) { }' to derive a type.");

    public static DiagnosticDescriptor SubjectDomainOutsideRole => Error(
        "PDR0047", "Subject domain outside a role", "only a role can have a subject domain after '@'",
        "Make this a role, or give each policy its own subject.");

    public static DiagnosticDescriptor MetaConditionNotLast => Error(
        "PDR0048", "Meta-policy without one final condition", "a meta-policy ends with exactly one condition",
        "Write any number of '[name] = value;' and then the condition that signals a violation. Join several conditions with 'or'.");

    public static DiagnosticDescriptor RootAsName => Error(
        "PDR0049", "Root path as a name", "'/' alone cannot name a definition",
        "Write a name, or a path such as /billing/pay, with no space after the /.");

    public static DiagnosticDescriptor NestedTooDeeply => Error(
        "PDR0060", "Nesting too deep", "this is nested deeper than the limit of {0} levels",
        "Move inner parts into named constraints, sets, events or types.");

    public static DiagnosticDescriptor ChainTooLong => Error(
        "PDR0061", "Expression too long", "this chains more operators than the limit of {0}",
        "Use a list, which can be of any length: x in Set{...} for values, {/a, /b} for a union of domains.");

    public static DiagnosticDescriptor PathTooLong => Error(
        "PDR0062", "Path too long", $"this path has more than the limit of {Limits.MaxSegments} segments",
        "Use shorter paths, and place one domain inside another in the domains file.");

    public static DiagnosticDescriptor CannotFormat => Error(
        "PDR0070", "Cannot be formatted", "the file was left as it is, since laying it out anew would change its meaning",
        "The file itself is valid. Look for a keyword that is used as a name, and rename that.");

    public static DiagnosticDescriptor MalformedXml => Error(
        "PDR0071", "Malformed XML", "{0}",
        "Compare it with the schema, which 'ponder export --format xsd' prints.");

    public static DiagnosticDescriptor CannotExport => Error(
        "PDR0072", "Cannot be exported", "'{0}' cannot be exported: {1}",
        "Rewrite the policy, or narrow its scopes to objects that are not exported.");

    public static DiagnosticDescriptor ExportTooWide => Error(
        "PDR0073", "Export would grant too much", "'{0}' cannot be exported: {1}",
        "The other system cannot tell the two apart. Permit both, or change the attributes that make one take in the other.");
}
