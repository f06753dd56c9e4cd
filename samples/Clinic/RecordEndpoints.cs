using Microsoft.EntityFrameworkCore;
using Ponder;

namespace Clinic;

internal static class RecordEndpoints
{
    private const int LargestPage = 100;

    public static void MapRecords(this IEndpointRouteBuilder app)
    {
        app.MapGet("/records", ListAsync).RequirePonder("browse");

        // The resolver has already loaded the record, and a nurse's mask is applied to what this returns.
        app.MapGet("/records/{id}", (int id, ClinicDb db) => db.Records.FindAsync(id)).RequirePonder("read", "PatientRecord:{id}");

        // Here the service decides, and its denial becomes 403.
        app.MapPost("/records/{id}/notes", AddNoteAsync).RequireAuthorization();
    }

    private static async Task<IResult> ListAsync(ClinicDb db, IAuthorizer authorizer, CancellationToken cancellation, int skip = 0, int take = 20)
    {
        if (skip < 0 || take is < 1 or > LargestPage)
        {
            return Results.Problem($"skip must not be negative, and take must be from 1 to {LargestPage}.", statusCode: StatusCodes.Status400BadRequest);
        }

        // Rows that owe a mask can be included, because the list shows no field that a policy masks.
        var permitted = db.Records.WherePermitted(authorizer, CurrentSubject.Value, "read", filteredRows: FilteredRows.Include);
        return Results.Ok(new
        {
            Total = await permitted.CountAsync(cancellation),
            Items = await permitted.OrderBy(record => record.Id).Skip(skip).Take(take).Select(record => new { record.Id, record.Patient }).ToListAsync(cancellation),
        });
    }

    private static async Task<IResult> AddNoteAsync(int id, NewNote note, INotes notes, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(note.Text))
        {
            return Results.Problem("A note needs a text.", statusCode: StatusCodes.Status400BadRequest);
        }

        await notes.AddNoteAsync(id, note.Text, cancellation);
        return Results.NoContent();
    }

    private sealed record NewNote(string? Text);
}
