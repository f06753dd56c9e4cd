using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>Tests one party of a request against a whole scope, without the index. It compiles on first use.</summary>
/// <param name="party">Which party.</param>
/// <param name="scope">The scope.</param>
/// <param name="compiler">The compiler of the scope's policy set.</param>
/// <param name="prohibits">The scope belongs to a prohibition, so it holds system objects without a mark.</param>
internal sealed class PartyTest(Party party, Scope scope, Compiler compiler, bool prohibits = false)
{
    private CompiledTest? _ordinary;
    private CompiledTest? _system;

    public static ref PlacedObject PartyOf(ref Request request, Party party) =>
        ref party == Party.Subject ? ref request.Subject : ref party == Party.Target ? ref request.Target : ref request.Grantee;

    public Party Party => party;

    /// <summary>The test as an expression, for a party that is a system object or an ordinary one.</summary>
    public Expr Condition(bool isSystem) => SystemScopes.Test(party, scope, isSystem, prohibits);

    public Truth Evaluate(ref Request request)
    {
        ref var placed = ref PartyOf(ref request, party);
        if (placed.Profile is null)
        {
            return Truth.Unknown;
        }

        if (placed.IsSystem)
        {
            return (_system ??= compiler.CompileTest(Condition(isSystem: true))).Evaluate(ref request);
        }

        return (_ordinary ??= compiler.CompileTest(Condition(isSystem: false))).Evaluate(ref request);
    }
}
