using Ponder.Model;

namespace Ponder.Compilation;

/// <summary>What a block of filters reads, which settles how it can be applied.</summary>
/// <param name="NeedsResult">It tests, reads or replaces the result.</param>
/// <param name="EditsOuts">It has an <c>out</c> filter.</param>
/// <param name="GoesByElement">What it does after the call to a collection, it does to each element alone.</param>
/// <param name="ReadsTarget">It can differ from one target to the next.</param>
internal sealed record FilterReads(bool NeedsResult, bool EditsOuts, bool GoesByElement, bool ReadsTarget)
{
    public static FilterReads Of(FilterBlock block)
    {
        var after = block.Steps.Where(step => step.Slot != FilterSlot.In).ToList();
        return new(
            block.TestsAfterCall || after.Exists(step => step.Slot == FilterSlot.Result || PolicyParts.Values(step.Edit).Any(ReadsResult)),
            after.Exists(step => step.Slot == FilterSlot.Out),
            !block.TestsAfterCall && after.TrueForAll(step => step.Slot == FilterSlot.Result && IsByElement(step.Edit)),
            block.Steps.SelectMany(step => PolicyParts.Values(step.Edit)).Append(block.Condition)
                .Any(expr => expr is not null && Trees.Nodes(expr).Exists(node => node is PartyExpr { Party: Party.Target })));
    }

    private static bool ReadsResult(Expr expr) => Trees.Nodes(expr).Exists(node => node is ResultExpr);

    private static bool IsByElement(Edit edit) => edit is ReplaceEdit replace ? IsByElement(replace.Value) : edit is EachEdit && !PolicyParts.Values(edit).Any(ReadsResult);

    private static bool IsByElement(Expr expr) => expr is ResultExpr
        || (expr is IterateExpr { Iterator: Iterator.Select or Iterator.Reject or Iterator.Collect, Variables: 1 } iterate
            && !ReadsResult(iterate.Body) && IsByElement(iterate.Source));
}
