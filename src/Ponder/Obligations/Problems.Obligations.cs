namespace Ponder.Syntax;

// PDR0480 to PDR0499: obligations against the application's handlers.
internal static partial class Problems
{
    public static DiagnosticDescriptor NoHandlerMethod => Error(
        "PDR0480", "Action has no handler", "no handler has a method for the action '{0}'",
        "Register a class that has a public method of that name: AddHandler<THandler>(\"Type\") or AddHandler<THandler>(\"/domain\").");

    public static DiagnosticDescriptor HandlerDoesNotFit => Error(
        "PDR0481", "Handler does not fit the call", "'{0}' cannot be run by {1}: {2}",
        "Arguments go by position. Parameters of the types ObligationContext, CancellationToken and IServiceProvider are supplied, and do not count.");

    public static DiagnosticDescriptor NoHandlerForScope => Error(
        "PDR0482", "Handler is for other objects", "'{0}' would be called on {1}, but its handlers are all for other objects",
        "Register its handler for them: AddHandler<THandler>(\"{2}\").");

    public static DiagnosticDescriptor NoHandlerForObject => Warning(
        "PDR0483", "Object has no handler", "'{0}' may be called on {1}, for which no handler has that method",
        "Register one with AddHandler<THandler>(\"{2}\"), or narrow the scope with <Type>.");
}
