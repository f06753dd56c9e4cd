using Ponder.Model;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>The filter blocks of one action of one policy, with their conditions and values compiled.</summary>
internal sealed class CompiledFilters(Items<FilterBlock> blocks, int frameSize, Compiler compiler)
{
    public Items<CompiledBlock> Blocks { get; } = blocks.Map(block => new CompiledBlock(
        block,
        block.Condition is null ? null : compiler.CompileTest(block.Condition),
        block.Steps.Map(step => new CompiledStep(step, CompiledEdit.Of(step.Edit, compiler)))));

    public int FrameSize => frameSize;
}

internal sealed record CompiledBlock(FilterBlock Source, CompiledTest? Condition, Items<CompiledStep> Steps)
{
    public FilterReads Reads { get; } = FilterReads.Of(Source);
}

internal sealed record CompiledStep(FilterStep Source, CompiledEdit Edit);

/// <summary>Gives a new value for an old one, which it never changes. Unknown means that the filter cannot be applied.</summary>
internal abstract class CompiledEdit
{
    public static CompiledEdit Of(Edit edit, Compiler compiler) => edit switch
    {
        ReplaceEdit replace => new Replace(compiler.CompileValue(replace.Value)),
        FieldEdit field => new InField(field.Key, Of(field.Edit, compiler)),
        EachEdit each => new InEach(each.Slot, each.Edits.Map(inner => Of(inner, compiler))),
        _ => throw new ArgumentOutOfRangeException(nameof(edit)),
    };

    public abstract Value Apply(ref Request request, Value old);

    private sealed class Replace(CompiledValue value) : CompiledEdit
    {
        public override Value Apply(ref Request request, Value old) =>
            value.Evaluate(ref request) is { Kind: not ValueKind.Missing } known ? known : Value.Unknown;
    }

    private sealed class InField(string key, CompiledEdit edit) : CompiledEdit
    {
        public override Value Apply(ref Request request, Value old)
        {
            if (old.Kind != ValueKind.Record && (old.Kind, old.Form) != (ValueKind.Object, ValueForm.Instance))
            {
                return old.IsNullOrMissing ? Value.Null : Value.Unknown;
            }

            // What is about to be replaced is not read: that could load it.
            var edited = edit.Apply(ref request, edit is Replace ? Value.Missing : old.RecordShape.Read(old.Instance, key));
            return edited.Kind == ValueKind.Unknown ? edited : old.RecordShape.With(old.Instance, key, edited);
        }
    }

    private sealed class InEach(int slot, Items<CompiledEdit> edits) : CompiledEdit
    {
        public override Value Apply(ref Request request, Value old)
        {
            if (old.Kind != ValueKind.List)
            {
                return old.IsNullOrMissing ? Value.Null : Value.Unknown;
            }

            var items = old.ToArray();
            foreach (ref var item in items.AsSpan())
            {
                foreach (var edit in edits)
                {
                    request.Frame![slot] = item;
                    item = edit.Apply(ref request, item);
                    if (item.Kind == ValueKind.Unknown)
                    {
                        return Value.Unknown;
                    }
                }
            }

            return Value.OfList(items);
        }
    }
}
