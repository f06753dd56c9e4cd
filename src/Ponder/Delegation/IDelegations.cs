namespace Ponder;

/// <summary>Hands rights from one subject to another, as the <c>deleg+</c> and <c>deleg-</c> policies allow.</summary>
/// <remarks>
/// Grantors and grantees are given as for <see cref="IAuthorizer"/>. The caller vouches for who the grantor is.
/// To wait for a grant or a revocation on another replica, read <see cref="IAdministrator.Version"/> here after the call.
/// </remarks>
public interface IDelegations
{
    /// <summary>Makes a grant. A grantor who holds only a grant passes that on, if the policy's <c>hops</c> allow it.</summary>
    /// <param name="policy">The full name of a <c>deleg+</c>.</param>
    /// <param name="grantor">Who gives the right. Described domains and attributes are kept as they are now, so they need a policy with a <c>valid</c>.</param>
    /// <param name="grantee">Who gets it.</param>
    /// <param name="actions">Narrows the grant to some of the policy's actions.</param>
    /// <param name="targets">Narrows the grant to some targets.</param>
    /// <param name="cancellationToken">Stops the wait for earlier changes.</param>
    /// <exception cref="ChangeRefusedException">The policies do not allow it.</exception>
    Task<Grant> DelegateAsync(
        string policy, object? grantor, object? grantee, IEnumerable<string>? actions = null, IEnumerable<ObjectRef>? targets = null, CancellationToken cancellationToken = default);

    /// <summary>Revokes a grant for good, with all that were passed on from it. The host revokes through <see cref="IAdministrator"/>.</summary>
    /// <param name="grantId">The grant.</param>
    /// <param name="grantor">Who revokes it, which must be who made it.</param>
    /// <param name="cancellationToken">Stops the wait for earlier changes.</param>
    /// <returns>False if there is no such grant, or no longer.</returns>
    /// <exception cref="ChangeRefusedException">Somebody else made the grant.</exception>
    Task<bool> RevokeAsync(Guid grantId, object? grantor, CancellationToken cancellationToken = default);

    /// <summary>The grants that a subject has made and that are neither revoked nor expired, oldest first.</summary>
    IReadOnlyList<Grant> ListGiven(object? grantor);

    /// <summary>The grants that a subject holds and that are neither revoked nor expired, oldest first.</summary>
    IReadOnlyList<Grant> ListHeld(object? grantee);
}
