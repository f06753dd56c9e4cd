using Ponder.Cli.Shell;
using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Cli.Export;

/// <summary>Asks the engine what a back end is to grant, and refuses wherever the other system would make more of it.</summary>
internal static class Permits
{
    /// <exception cref="PolicyException">A policy cannot be expressed.</exception>
    /// <exception cref="InputException">The domains file has nothing for this back end.</exception>
    public static string Export<THolder, TRight>(PonderEngine engine, BackEnd<THolder, TRight> backEnd, Terminal terminal)
    {
        if (backEnd.Holders.Count == 0 || backEnd.Rights.Count == 0)
        {
            throw new InputException($"there is nothing to export: {backEnd.Needs}");
        }

        var diagnostics = new DiagnosticBag();
        var holders = backEnd.Holders.ToLookup(holder => holder.Subject);
        var unrelated = new Expressibility(engine.Keeper.Snapshot, [.. holders.Select(group => group.Key)], backEnd.Rights.ToLookup(right => right.Target, right => right.Action)).Check(diagnostics);
        var permits = diagnostics.HasErrors ? [] : List(engine.Authorizer, backEnd, holders, terminal);
        ReportLeaks(engine.Authorizer, backEnd, permits, diagnostics);
        if (diagnostics.HasErrors)
        {
            throw new PolicyException(diagnostics.ToList());
        }

        if (unrelated.Count > 0)
        {
            terminal.Error.Line($"note: left out, for want of an exported subject or target: {Words.List([.. unrelated.Select(policy => policy.Name)], 10)}", Style.Caution);
        }

        return backEnd.Write(permits);
    }

    private static List<Permit<THolder, TRight>> List<THolder, TRight>(
        IAuthorizer authorizer, BackEnd<THolder, TRight> backEnd, ILookup<ObjectRef, Holder<THolder>> holders, Terminal terminal)
    {
        List<Permit<THolder, TRight>> permits = [];
        using var progress = terminal.StartProgress("Rights", backEnd.Rights.Count);
        foreach (var right in backEnd.Rights)
        {
            permits.AddRange(
                from subject in authorizer.ListSubjects(right.Action, right.Target)
                from holder in holders[subject]
                where backEnd.CanUse(holder.Identity, right.Means)
                select new Permit<THolder, TRight>(holder, right, authorizer.Check(subject, right.Action, right.Target).Policy!));
            progress.Advance();
        }

        return permits;
    }

    private static void ReportLeaks<THolder, TRight>(IAuthorizer authorizer, BackEnd<THolder, TRight> backEnd, List<Permit<THolder, TRight>> permits, DiagnosticBag diagnostics)
    {
        var holdersNear = Neighbours(permits.Select(permit => permit.Holder), backEnd.Holders, (granted, other) => backEnd.Compare(granted.Identity, other.Identity));
        var rightsNear = Neighbours(permits.Select(permit => permit.Right), backEnd.Rights, (granted, other) => backEnd.Compare(granted.Means, other.Means));
        foreach (var policy in permits.GroupBy(permit => permit.Policy))
        {
            var leaks =
                from permit in policy
                from holder in holdersNear[permit.Holder]
                from right in rightsNear[permit.Right]
                where backEnd.CanUse(holder.Item.Identity, right.Item.Means)
                let decision = authorizer.Check(holder.Item.Subject, right.Item.Action, right.Item.Target)
                where !decision.IsPermitted && (decision.Policy is not null || (holder.Overlap, right.Overlap) is (Overlap.Reaches, Overlap.Reaches))
                select $"granting {Show(permit.Holder, permit.Right)} would also grant {Show(holder.Item, right.Item)}, which {Refuser(decision.Policy)}";
            if (leaks.FirstOrDefault() is { } leak)
            {
                diagnostics.Report(Problems.ExportTooWide, policy.Key.Span, policy.Key.Name, leak);
            }
        }
    }

    private static Dictionary<T, List<(T Item, Overlap Overlap)>> Neighbours<T>(IEnumerable<T> granted, List<T> all, Func<T, T, Overlap> compare)
        where T : class => granted.Distinct().ToDictionary(item => item, item => all.Select(other => (other, Overlap: compare(item, other))).Where(near => near.Overlap != Overlap.None).ToList());

    private static string Show<THolder, TRight>(Holder<THolder> holder, Right<TRight> right) => $"{holder.Subject} '{right.Action}' on {right.Target}";

    private static string Refuser(Policy? policy) => policy is null ? "no policy permits" : $"'{policy.Name}' forbids";
}
