using Ponder;

namespace Bank;

public interface IAccounts
{
    /// <summary>Returns the amount that was paid out.</summary>
    Task<decimal> WithdrawAsync([Target] Account account, decimal amount);

    Task<Statement> StatementAsync([Target] Account account);

    Task CloseAsync([Target] Account account);
}
