namespace Ponder.Administration;

/// <summary>What the steps of a <see cref="ChangeSet"/> work on.</summary>
internal sealed record Changes(DirectoryChanges Directory, PolicyChanges Policies);
