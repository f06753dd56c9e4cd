using System.Collections.Concurrent;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;

namespace Ponder.Obligations;

/// <summary>One policy set's compiled expressions, and the newest snapshot that they can be evaluated in. A firing may outlast a reload.</summary>
internal sealed class PolicyView(Snapshot first, Authorizer authorizer)
{
    private readonly ConcurrentDictionary<Expr, CompiledTest> _tests = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<Expr, CompiledValue> _values = new(ReferenceEqualityComparer.Instance);
    private volatile Snapshot _last = first;

    public CompiledPolicies Policies => _last.Index.Policies;

    public Snapshot Snapshot => authorizer.Snapshot is var current && current.Index.Policies == Policies ? current : _last;

    public void Follow(Snapshot snapshot) => _last = snapshot;

    public CompiledTest Test(Expr expr) => _tests.GetOrAdd(expr, static (expr, compiler) => compiler.CompileTest(expr), Policies.Compiler);

    public CompiledValue Value(Expr expr) => _values.GetOrAdd(expr, static (expr, compiler) => compiler.CompileValue(expr), Policies.Compiler);
}
