namespace Ponder.Decisions;

/// <summary>Stands in for the current subject, where that is worked out on demand or holds only for a time.</summary>
internal interface ISubjectSource
{
    object? Subject { get; }
}
