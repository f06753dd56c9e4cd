using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Model;

namespace Ponder.Obligations;

/// <summary>An obligation of one policy set, which compiles as it is first needed.</summary>
internal sealed class ObligationPlan(ObligationPolicy policy, PolicyView view)
{
    private PartyFinder? _subjects;
    private PartyFinder? _targets;

    public ObligationPolicy Policy => policy;

    public PolicyView View => view;

    public PartyFinder Subjects => _subjects ??= new(policy.SubjectScope, view.Policies.Compiler, Party.Subject);

    public PartyFinder? Targets => policy.TargetScope is null ? null : _targets ??= new(policy.TargetScope, view.Policies.Compiler, Party.Target);
}

/// <summary>Finds an obligation's subjects or targets. Where they follow from the directory alone, it keeps them until that changes.</summary>
internal sealed class PartyFinder(Scope scope, Compiler compiler, Party party)
{
    private readonly ScopeMembers _members = new(scope, compiler, party);
    private readonly bool _isFixed = Trees.Nodes(scope).TrueForAll(node => node is Scope or ConstantExpr);
    private volatile Found? _found;

    /// <summary>The stored objects in the scope, in ordinal order. The list must not be changed.</summary>
    public List<ObjectRef> Find(ref Request request, out bool anyUnknown)
    {
        if (_found is { } found && found.Directory.TryGetTarget(out var directory) && directory == request.World.Directory)
        {
            anyUnknown = false;
            return found.Objects;
        }

        var objects = _members.Find(ref request, out anyUnknown);
        if (_isFixed && !anyUnknown)
        {
            _found = new(new(request.World.Directory), objects);
        }

        return objects;
    }

    private sealed record Found(WeakReference<ObjectDirectory> Directory, List<ObjectRef> Objects);
}
