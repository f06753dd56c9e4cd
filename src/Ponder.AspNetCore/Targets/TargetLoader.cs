namespace Ponder.AspNetCore.Targets;

/// <summary>Fetches an instance of a described class by the text of its id; null if there is none.</summary>
internal sealed record TargetLoader(Type Type, Func<string, IServiceProvider, CancellationToken, ValueTask<object?>> LoadAsync);
