using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>Reads, parses and binds policies.</summary>
internal static class PolicyLoader
{
    public static LoadResult Load(IReadOnlyList<PolicyInput> inputs, HostSchema host, DiagnosticBag diagnostics) => new(PolicySet.Empty, []);
}
