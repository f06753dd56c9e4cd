namespace Ponder.Syntax;

// PDR0240 to PDR0299: actions, filters, delegations, events and scripts.
internal static partial class Problems
{
    public static DiagnosticDescriptor TextAsAction => Error(
        "PDR0240", "Text as an action", "the parameter '{0}' holds text, not an action",
        "Declare it as 'action {0}', and pass the action without quotes.");

    public static DiagnosticDescriptor FilterNotAllowed => Error(
        "PDR0241", "Filter outside an auth+", "only an auth+ can have filters, and this is of the kind {0}",
        "Put the filter on the auth+ that permits the call.");

    public static DiagnosticDescriptor InputAfterCall => Error(
        "PDR0242", "Input changed after the call", "the condition mentions 'result', so it is tested after the call: too late to change '{0}'",
        "Move the 'in' to a block of its own.");

    public static DiagnosticDescriptor UnlistedParameter => Warning(
        "PDR0245", "Filter on an unlisted parameter", "the action does not list a parameter '{0}'",
        "Add it to the action's parameters. A call without that argument is denied.");

    public static DiagnosticDescriptor UnknownPolicyPath => Warning(
        "PDR0246", "Unknown policy as a parameter", "there is no policy '{0}'",
        "A path among an action's parameters is the full name of a policy.");

    public static DiagnosticDescriptor NoAuthorisation => Error(
        "PDR0250", "Delegation without an authorisation", "'{0}' does not say which authorisation it is about",
        "Name it in parentheses: inst {1} (policy) {0}.");

    public static DiagnosticDescriptor UnknownAuthorisation => Error(
        "PDR0251", "Unknown authorisation", "there is no authorisation '{0}'",
        "Name an auth+ in this composite or around it, or give its full name.");

    public static DiagnosticDescriptor NotAnAuthorisation => Error(
        "PDR0252", "Not an authorisation", "'{0}' is {1}, and only an auth+ can be delegated",
        "Name the auth+ that gives the right.");

    public static DiagnosticDescriptor ActionNotOffered => Error(
        "PDR0253", "Action outside the authorisation", "the authorisation '{1}' has no action '{0}'",
        "A delegation can only narrow its authorisation.");

    public static DiagnosticDescriptor BadEventArgument => Error(
        "PDR0260", "Bad event argument", "an event's argument cannot be matched against '{0}'",
        "Write a name, _, text, a number or a boolean. Test anything else in the 'when'.");

    public static DiagnosticDescriptor UnboundEventParameter => Error(
        "PDR0261", "Event parameter never bound", "nothing in the event '{1}' binds its parameter '{0}'",
        "Use it as an argument of one of the events after the '='.");

    public static DiagnosticDescriptor ZeroInterval => Error(
        "PDR0262", "Timer without an interval", "a timer's interval must be longer than zero",
        "The shortest is \"1s\".");

    public static DiagnosticDescriptor BadCron => Error(
        "PDR0263", "Malformed cron expression", "\"{0}\" is not a cron schedule: {1}",
        "Write minute, hour, day, month and weekday, as in \"0 9 * * 1-5\". Seconds may come first.");

    public static DiagnosticDescriptor BadReceiver => Error(
        "PDR0270", "Call on something else", "'{0}' is neither the subject nor the target, so '{1}' cannot be called on it",
        "Select the object with 'target t = ...', and call t.{1}().");

    public static DiagnosticDescriptor UnknownScript => Error(
        "PDR0271", "Unknown script", "there is no script '{0}'",
        "Declare it with 'script', or register it in the application.");

    public static DiagnosticDescriptor ScriptRegisteredToo => Error(
        "PDR0272", "Script declared and registered", "the script '{0}' is also registered by the application",
        "Remove or rename one of them.");
}
