using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>A request that shows a finding. A party has only the domains and attributes that the directory does not already give it.</summary>
internal sealed record Witness(PonderObject Subject, PonderObject Target, DateTimeOffset At)
{
    public string Action { get; init; } = "";

    /// <summary>A record; or a list, for an obligation's call.</summary>
    public Value Arguments { get; init; } = Value.Missing;

    public Value Context { get; init; } = Value.Missing;

    /// <summary>What the method returns, if a filter's condition reads that.</summary>
    public Value Result { get; init; } = Value.Missing;

    /// <summary>The values of an obligation's names, by slot.</summary>
    public Value[] Frame { get; init; } = [];

    /// <summary>The parties that are neither stored nor policies or scripts.</summary>
    public IReadOnlyList<ObjectRef> Newcomers { get; init; } = [];

    /// <summary>What the engine decided.</summary>
    public Decision Decision { get; init; }

    public Request ToRequest(Snapshot snapshot)
    {
        var request = snapshot.NewRequest(Subject, Target, Arguments, Context);
        (request.Result, request.Frame, request.Now) = (Result, Frame, At);
        return request;
    }

    /// <summary>A copy in which <paramref name="read"/> gives <paramref name="value"/>.</summary>
    public Witness With(Expr read, Value value) => Edit(read, _ => value);

    // The key is what matches; the name is spelt as in the policy where its text is at hand.
    private static Value WithField(Value record, Expr read, string key, Func<Value, Value> edit)
    {
        var fields = record.Kind == ValueKind.Record && record.Instance is AttributeBag bag ? bag : AttributeBag.Empty;
        var written = read.Span.Text.Split('.')[^1].Trim();
        return Value.Of(fields.With(Names.Key(written) == key ? written : key, edit(fields[key]) is { Kind: not ValueKind.Missing } value ? value : Value.Null));
    }

    private static PonderObject WithAttribute(PonderObject owner, MemberExpr read, Func<Value, Value> edit) =>
        new(owner.Ref, owner.Paths, (AttributeBag)WithField(Value.Of(owner.Bag), read, read.Key, edit).Instance);

    private Witness Edit(Expr read, Func<Value, Value> edit) => read switch
    {
        MemberExpr { Owner: PartyExpr { Party: Party.Subject } } member => this with { Subject = WithAttribute(Subject, member, edit) },
        MemberExpr { Owner: PartyExpr { Party: Party.Target } } member => this with { Target = WithAttribute(Target, member, edit) },
        MemberExpr member => Edit(member.Owner, owner => WithField(owner, member, member.Key, edit)),
        ArgumentExpr argument => this with { Arguments = WithField(Arguments, read, argument.Key, edit) },
        ContextExpr context => this with { Context = WithField(Context, read, context.Key, edit) },
        ResultExpr => this with { Result = edit(Result) },
        VariableExpr variable => this with { Frame = FrameWith(variable.Slot, edit) },
        _ => this,
    };

    private Value[] FrameWith(int slot, Func<Value, Value> edit)
    {
        Value[] frame = [.. Frame, .. Enumerable.Repeat(Value.Null, Math.Max(0, slot + 1 - Frame.Length))];
        frame[slot] = edit(frame[slot]);
        return frame;
    }
}
