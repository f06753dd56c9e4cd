using Ponder;

namespace Clinic;

/// <summary>A protected service: the policies hold for each call, whichever endpoint or job makes it.</summary>
public interface INotes
{
    Task AddNoteAsync([Target(typeof(PatientRecord))] int recordId, string text, CancellationToken cancellation);
}

internal sealed class Notes(ClinicDb db) : INotes
{
    public async Task AddNoteAsync(int recordId, string text, CancellationToken cancellation)
    {
        var record = await db.Records.FindAsync([recordId], cancellation) ?? throw new KeyNotFoundException($"There is no record {recordId}.");
        record.Notes.Add(text);
        await db.SaveChangesAsync(cancellation);
    }
}
