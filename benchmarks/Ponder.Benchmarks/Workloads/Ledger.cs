namespace Ponder.Benchmarks.Workloads;

/// <summary>A service with a method of each shape. Public, as a proxy's interface usually is.</summary>
public interface ILedger
{
    int Post(int amount);

    Task<int> TransferAsync(int amount);

    ValueTask<int> ReserveAsync(int amount);

    int Charge([Target] Wallet wallet, int amount);
}

public sealed record Wallet(int Id, string Owner);

/// <summary>Does no work and never waits, so that only the guard is timed.</summary>
internal sealed class Ledger : ILedger
{
    public int Post(int amount) => amount;

    public Task<int> TransferAsync(int amount) => Task.FromResult(amount);

    public ValueTask<int> ReserveAsync(int amount) => new(amount);

    public int Charge(Wallet wallet, int amount) => amount;
}

/// <summary>The same rules by hand: a role, an owner, and a cap on the amount.</summary>
internal sealed class LedgerDecorator(ILedger inner, int cap) : ILedger
{
    public static AsyncLocal<(string Id, HashSet<string> Roles)> User { get; } = new();

    public int Post(int amount) => inner.Post(Admit(amount));

    public Task<int> TransferAsync(int amount) => inner.TransferAsync(Admit(amount));

    public ValueTask<int> ReserveAsync(int amount) => inner.ReserveAsync(Admit(amount));

    public int Charge(Wallet wallet, int amount) => wallet.Owner == User.Value.Id ? inner.Charge(wallet, Admit(amount)) : throw new UnauthorizedAccessException();

    private int Admit(int amount) => User.Value.Roles.Contains("clerks") ? Math.Min(amount, cap) : throw new UnauthorizedAccessException();
}
