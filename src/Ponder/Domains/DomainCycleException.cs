using Ponder.Values;

namespace Ponder.Domains;

internal sealed class DomainCycleException(IReadOnlyList<DomainPath> cycle) : Exception
{
    public IReadOnlyList<DomainPath> Cycle => cycle;

    public string Clause => $"the domains would form a cycle: {ValueText.OneLine(string.Join(" is inside ", cycle))}";

    public override string Message => $"Refused: {Clause}.";
}
