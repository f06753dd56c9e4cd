using Castle.DynamicProxy;
using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Pairs;

internal enum CallShape
{
    Sync,
    Task,
    ValueTask,

    /// <summary>Synchronous, on a described argument whose owner the policy checks.</summary>
    Entity,
}

/// <summary>A permitted call through a guarded interface, through an empty Castle proxy, and through a hand-written decorator.</summary>
internal sealed class ProxyPair : Pair
{
    private const int Cap = 500;

    private readonly PonderObject _clerk = new PonderObject("User", "ann").In("/clerks");
    private readonly Wallet _wallet = new(1, "ann");
    private readonly ILedger _empty = new ProxyGenerator().CreateInterfaceProxyWithTarget<ILedger>(new Ledger(), new Proceed());
    private readonly CallShape _shape;
    private readonly int _cap;
    private readonly ILedger _guarded;
    private readonly ILedger _decorated;

    public ProxyPair(CallShape shape, bool hasFilter)
    {
        var filter = hasFilter ? Row.Text($"if amount > {Cap} {{ in amount = {Cap}; }}") : "";
        (_shape, _cap) = (shape, hasFilter ? Cap : int.MaxValue);
        _decorated = new LedgerDecorator(new Ledger(), _cap);
        _guarded = new PonderBuilder()
            .AddPolicyText($$"""
                inst auth+ book { subject /clerks; target /services; action post(amount) {{filter}}, transfer(amount) {{filter}}, reserve(amount) {{filter}}; }
                inst auth+ own { subject s = /clerks; target t = /wallets; action charge(amount) {{filter}}; when t.owner = s.id; }
                """)
            .Describe<Wallet>(wallet => wallet.Id, "/wallets")
            .Build().Protect<ILedger>(new Ledger());
    }

    public override int Baseline() => Call(_empty, int.MaxValue);

    public override int Ponder()
    {
        using var subject = CurrentSubject.Use(_clerk);
        return Call(_guarded, _cap);
    }

    public int Decorator()
    {
        LedgerDecorator.User.Value = ("ann", ["clerks"]);
        return Call(_decorated, _cap);
    }

    private static int ResultOf(ValueTask<int> call) => call.IsCompleted ? call.Result : -1;

    private int Call(ILedger ledger, int cap)
    {
        var wrong = 0;
        for (var amount = 0; amount < Batch; amount++)
        {
            var answer = _shape switch
            {
                CallShape.Sync => ledger.Post(amount),
                CallShape.Task => ledger.TransferAsync(amount).Result,
                CallShape.ValueTask => ResultOf(ledger.ReserveAsync(amount)),
                _ => ledger.Charge(_wallet, amount),
            };
            wrong += answer == Math.Min(amount, cap) ? 0 : 1;
        }

        return wrong;
    }

    private sealed class Proceed : IInterceptor
    {
        public void Intercept(IInvocation invocation) => invocation.Proceed();
    }
}

/// <summary>The same calls, with the decorator as the baseline.</summary>
internal sealed class DecoratorPair(ProxyPair calls) : Pair
{
    public override int Baseline() => calls.Decorator();

    public override int Ponder() => calls.Ponder();
}
