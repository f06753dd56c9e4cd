namespace Ponder;

/// <summary>What a query does about rows that are permitted only with filters, such as masks, which it cannot apply itself.</summary>
public enum FilteredRows
{
    /// <summary>Throws if the subject may have such rows, so that they are not handed out unmasked by accident.</summary>
    Refuse,

    /// <summary>Returns them as they are. The caller sees to it that the filters are applied before the rows leave the application.</summary>
    Include,

    /// <summary>Leaves them out.</summary>
    Exclude,
}
