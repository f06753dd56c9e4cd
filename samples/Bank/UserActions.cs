using Ponder;

namespace Bank;

/// <summary>What obligations can do to a user.</summary>
internal sealed class UserActions(IAdministrator administrator)
{
    public async Task LockAsync(ObligationContext context, CancellationToken cancellationToken)
    {
        await administrator.AddMemberAsync(context.Target!.Ref, "/locked", cancellationToken);
        Console.WriteLine($"  {context.Subject.Id} locks {context.Target.Id} out, as {context.Obligation} requires");
    }
}
