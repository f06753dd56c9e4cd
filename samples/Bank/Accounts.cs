namespace Bank;

/// <summary>The service holds no authorization code.</summary>
internal sealed class Accounts : IAccounts
{
    private const decimal OpeningBalance = 5000m;

    private readonly Dictionary<int, decimal> _balances = [];

    public Task<decimal> WithdrawAsync(Account account, decimal amount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(amount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(amount, BalanceOf(account));
        _balances[account.Number] = BalanceOf(account) - amount;
        return Task.FromResult(amount);
    }

    public Task<Statement> StatementAsync(Account account) => Task.FromResult(new Statement(account.Holder, BalanceOf(account), account.TaxNumber));

    public Task CloseAsync(Account account)
    {
        _balances[account.Number] = 0m;
        return Task.CompletedTask;
    }

    private decimal BalanceOf(Account account) => _balances.GetValueOrDefault(account.Number, OpeningBalance);
}
