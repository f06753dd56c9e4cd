namespace Ponder.Syntax;

// PDR0120 to PDR0179: definitions, types, composites and the limits on their expansion.
internal static partial class Problems
{
    public static DiagnosticDescriptor DuplicateName => Error(
        "PDR0120", "Name declared twice", "'{0}' is already declared",
        "Rename one of them. Names of events and parameters match ignoring case and _.");

    public static DiagnosticDescriptor DuplicateFullName => Error(
        "PDR0121", "Full name used twice", "two definitions have the full name '{0}'",
        "Rename one. In a type, a name that starts with / is the same for every instance.");

    public static DiagnosticDescriptor DependsOnItself => Error(
        "PDR0122", "Definition depends on itself", "'{0}' depends on itself: {1}",
        "Break the circle: definitions are put in place at load, so none can be recursive.");

    public static DiagnosticDescriptor UnknownType => Error(
        "PDR0123", "Unknown type", "there is no type '{0}'",
        "Declare it with 'type', or import the group or file that does.");

    public static DiagnosticDescriptor TypeOfOtherKind => Error(
        "PDR0124", "Type of another kind", "'{0}' is a type of {1}, not of {2}",
        "An instance, and a type that extends another, has the same kind as that type.");

    public static DiagnosticDescriptor ArgumentCount => Error(
        "PDR0125", "Wrong number of arguments", "'{0}' takes {1}, but is given {2}",
        "Pass one argument for each parameter, in order.");

    public static DiagnosticDescriptor WrongArgument => Error(
        "PDR0126", "Argument of the wrong kind", "the parameter '{0}' needs {1}, which '{2}' is not",
        "Check the order of the arguments. A role parameter takes an instance of its type, or of a type that extends it.");

    public static DiagnosticDescriptor MisplacedComposite => Error(
        "PDR0127", "Composite in the wrong place", "the {1} '{0}' cannot be inside a {2}",
        "A role goes at the top level, in a rel or in an mstruct; a rel or an mstruct at the top level or in an mstruct.");

    public static DiagnosticDescriptor SubjectInRole => Error(
        "PDR0128", "Subject inside a role", "'{0}' is inside a role, so it cannot state another subject",
        "Leave the subject out: the role supplies it. To narrow it, test 'subject' in the 'when'.");

    public static DiagnosticDescriptor NotOneDomain => Error(
        "PDR0129", "Subject domain is not a domain", "'{0}' is not a single domain, so it cannot follow '@'",
        "A role is assigned by adding members to its domain. Pass a path.");

    public static DiagnosticDescriptor MissingElement => Error(
        "PDR0130", "Missing element", "'{0}' has no {1}",
        "Add it, here or in the policy's type. 'target /' is every object, and 'action *' every action.");

    public static DiagnosticDescriptor ElementNotAllowed => Error(
        "PDR0131", "Element of another kind of policy", "'{0}' has no place in a policy of the kind {1}",
        "'on', 'do' and 'catch' belong to an oblig, which has no 'action'; 'grantee' to a delegation; 'valid' and 'hops' to a deleg+.");

    public static DiagnosticDescriptor ElementSuppliedTwice => Error(
        "PDR0132", "Element supplied twice", "a parameter already supplies the {0}",
        "Declare the parameter as a 'set', and write the {0} in terms of it.");

    public static DiagnosticDescriptor PartyMisnamed => Error(
        "PDR0133", "Party named as another", "the {1} cannot be called '{0}'",
        "Choose another name: '{0}' always means the policy's {0}.");

    public static DiagnosticDescriptor WhenReplaced => Warning(
        "PDR0140", "Inherited condition replaced", "the 'when' of '{0}' replaces the one that it inherits, which can widen access",
        "To keep both, put the inherited one in a constraint and join them with 'and'.");

    public static DiagnosticDescriptor ScopeReplaced => Warning(
        "PDR0141", "Inherited scope replaced", "the parameter '{0}' replaces the different scope that the extended type makes of it, which can widen access",
        "To keep the inherited scope, declare the parameter as 'set {0}'.");

    public static DiagnosticDescriptor NotARoleType => Warning(
        "PDR0142", "Role passed as objects of a type", "'{1}' is not a role type here, so '{0}' holds only objects of the type {1}",
        "Check the role type's spelling, or import it. A parameter that takes any role is a 'set'.");

    public static DiagnosticDescriptor TooManyPolicies => Error(
        "PDR0160", "Too many policies", "'{0}' takes the load past the limit of {1} policies: {2}",
        "Look along that chain for types that each hold several instances of the next.");

    public static DiagnosticDescriptor TooManyLevels => Error(
        "PDR0161", "Too many levels", "{0} more deeply than the limit of {1} levels",
        "Flatten the chain.");

    public static DiagnosticDescriptor ExpansionTooDeep => Error(
        "PDR0162", "Definitions too deep", "with its definitions put in place, this is deeper than the limit of {0} levels",
        "Shorten the chain of definitions that use one another.");

    public static DiagnosticDescriptor ExpansionTooLarge => Error(
        "PDR0163", "Policy too large", "with its definitions put in place, this has more than the limit of {0} parts",
        "Look for definitions that each use the next more than once.");

    public static DiagnosticDescriptor LoadTooLarge => Error(
        "PDR0164", "Load too large", "with types and definitions put in place, the policies have more than the limit of {0} parts",
        "Look for a large constraint or type that very many policies use.");

    public static DiagnosticDescriptor TooManyParameters => Error(
        "PDR0165", "Too many parameters", "this has more than the limit of {0} parameters",
        "Pass a set in place of many single values.");

    public static DiagnosticDescriptor TextTooLong => Error(
        "PDR0166", "Text too long", "the joined text is longer than the limit of {0} characters",
        "Look for constants that each repeat the one before.");
}
