namespace Ponder.Syntax;

// PDR0180 to PDR0239: expressions and scopes.
internal static partial class Problems
{
    public static DiagnosticDescriptor UndeclaredName => Error(
        "PDR0180", "Undeclared name", "'{0}' is not declared",
        "Declare a constant, or list it among the parameters of the action or event. Text goes in double quotes, and a domain starts with /.");

    public static DiagnosticDescriptor NotAvailable => Error(
        "PDR0181", "Not available here", "'{0}' cannot be used here",
        "{1}");

    public static DiagnosticDescriptor NotAValue => Error(
        "PDR0182", "Not a value", "'{0}' is {1}, not a value",
        "An expression can use constants, constraints, parameters, sets and roles.");

    public static DiagnosticDescriptor HidesConstant => Error(
        "PDR0183", "Parameter hides a constant", "the parameter '{0}' would hide a constant or a type's parameter, and let the caller choose its value",
        "Rename the constant. To compare an event's argument with it, give the argument another name and test that in the 'when'.");

    public static DiagnosticDescriptor ParameterOrRole => Error(
        "PDR0184", "Parameter or role", "'{0}' is both a role and a parameter of the action or event",
        "Write the role's subject domain as a path, or the parameter in braces.");

    public static DiagnosticDescriptor UnknownFunction => Error(
        "PDR0185", "Unknown function", "there is no constraint or function '{0}'",
        "Declare a constraint, import the group that does, or register a function in the application.");

    public static DiagnosticDescriptor UnknownOperation => Error(
        "PDR0186", "Unknown operation", "there is no operation '{0}'",
        "Here {1}.");

    public static DiagnosticDescriptor WrongSeparator => Error(
        "PDR0187", "Operation after the wrong separator", "'{0}' is an operation on {2}, so it follows '{1}'",
        "Write x{1}{0}(...).");

    public static DiagnosticDescriptor IteratorVariables => Error(
        "PDR0188", "Wrong iterator variables", "'{0}' takes {1}",
        "An iterator names its variable, as in lines->exists(l | l.price > 9). Other operations take plain arguments.");

    public static DiagnosticDescriptor NoAttributes => Error(
        "PDR0189", "Value without attributes", "'{1}' is {2}, so it has no attribute '{0}'",
        "Only objects and records have attributes. Use ->collect(x | x.{0}) on a collection, and parentheses after an operation on text.");

    public static DiagnosticDescriptor UnknownMetaAttribute => Error(
        "PDR0190", "Unknown attribute in a meta-policy", "there is no attribute '{0}'",
        "In a meta-policy, {1}.");

    public static DiagnosticDescriptor LinqNeedsTypes => Error(
        "PDR0191", "linq without registered types", "linq needs the application's C# types, and none is registered here",
        "Register them with Describe or Protect, or write the condition in Ponder.");

    public static DiagnosticDescriptor LinqIsUnknown => Warning(
        "PDR0192", "linq in the ponder tool", "the tool lacks the application's C# types, so this linq is not checked and its value is unknown",
        "An unknown value never permits. Test this policy from a unit test, and pass --allow-linq to drop this warning.");

    public static DiagnosticDescriptor NotACondition => Error(
        "PDR0200", "Not a condition", "'{0}' needs a condition, but '{1}' is {2}",
        "Compare it with something, so that it is true or false.");

    public static DiagnosticDescriptor WrongKind => Error(
        "PDR0201", "Value of the wrong kind", "'{0}' needs {1}, but '{2}' is {3}",
        "Values are never converted: \"3\" is text, and 3 is a number.");

    public static DiagnosticDescriptor OperandMismatch => Error(
        "PDR0202", "Operands do not fit", "'{0}' cannot combine {1} with {2}",
        "Values are never converted. Compare an id with text, an object with an object, and a time with date(\"...\") or instant(\"...\").");

    public static DiagnosticDescriptor NeverAnElement => Error(
        "PDR0203", "Never an element", "'{0}' is {1}, but each element of '{2}' is {3}",
        "A scope, {...} included, holds objects. For a list of values write Set{...}.");

    public static DiagnosticDescriptor NotConstant => Error(
        "PDR0204", "Not a constant", "'{0}' needs a value that is known at load, and '{1}' has none",
        "Use literals and constants, with no division by zero or overflow. What depends on the request belongs in a constraint.");

    public static DiagnosticDescriptor BadCount => Error(
        "PDR0205", "Bad count", "'{0}' needs a whole number from 1 up, not {1}",
        "Write a count such as 3.");

    public static DiagnosticDescriptor NotAChoice => Error(
        "PDR0206", "Text that never matches", "\"{0}\" is not {1}",
        "Write it exactly so, in lower case.");

    public static DiagnosticDescriptor BadTimeOfDay => Error(
        "PDR0207", "Malformed time of day", "\"{0}\" is not a time of day",
        "Write \"1600\", \"16:00\" or \"16:00:30\". Midnight is \"0000\".");

    public static DiagnosticDescriptor BadDuration => Error(
        "PDR0208", "Malformed duration", "\"{0}\" is not a duration",
        "Write a whole number and a unit: \"45s\", \"10m\", \"2h\" or \"7d\".");

    public static DiagnosticDescriptor BadMoment => Error(
        "PDR0209", "Malformed date or instant", "\"{0}\" is not {1}",
        "Write it like \"{2}\".");

    public static DiagnosticDescriptor NotWholeDays => Error(
        "PDR0210", "Part of a day added to a date", "a date moves by whole days, not by \"{0}\"",
        "Write days, as in \"7d\", or start from an instant such as time.now().");

    public static DiagnosticDescriptor NotAScope => Error(
        "PDR0220", "Not a scope", "'{0}' is {1}, not a scope or an id",
        "Write a path, a set, a role, or ids in braces.");

    public static DiagnosticDescriptor ArgumentAsScope => Error(
        "PDR0221", "Argument as a whole scope", "'{0}' is a parameter of the action, so the caller would choose this scope",
        "Write /{0} for the domain. For the object with that id, put the name in braces.");

    public static DiagnosticDescriptor IdNotNarrowed => Warning(
        "PDR0230", "Id under any type", "'{0}' matches that id under any type",
        "Narrow it with a type or a domain: <User> {\"ann\"} or /staff ^ {\"ann\"}. For a list of values write Set{...}.");

    public static DiagnosticDescriptor ParameterNamedAsParty => Warning(
        "PDR0231", "Parameter that cannot be read", "the parameter '{0}' cannot be read, since '{0}' always means the policy's {0}",
        "Spell the parameter differently, as in {0}_: parameters match ignoring case and _.");
}
