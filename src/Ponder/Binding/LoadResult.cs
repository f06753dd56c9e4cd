using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>What a load produced.</summary>
/// <param name="Policies">The policies; none after any error.</param>
/// <param name="Sources">Everything that was read, imports included, also when the load failed.</param>
internal sealed record LoadResult(PolicySet Policies, IReadOnlyList<SourceText> Sources)
{
    /// <summary>Errors about the attributes of C# types, which whoever knows the directory has to settle.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];
}
