using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Clinic;

internal sealed class ClinicDb(DbContextOptions<ClinicDb> options) : DbContext(options)
{
    public DbSet<PatientRecord> Records => Set<PatientRecord>();

    public static string ConnectionString(string folder) => new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, "clinic.db") }.ConnectionString;

    /// <summary>Creates the database on the first start, with made-up patients.</summary>
    public static async Task CreateAsync(IServiceProvider services)
    {
        await using var scope = services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<ClinicDb>();
        await db.Database.EnsureCreatedAsync();
        if (!await db.Records.AnyAsync())
        {
            db.Records.AddRange(
                new() { Id = 1, Patient = "Iris Vale", Ward = "north", DoctorId = "dana", InsuranceNumber = "IN-1041" },
                new() { Id = 2, Patient = "Omar Reed", Ward = "south", DoctorId = "dana", InsuranceNumber = "IN-2210" },
                new() { Id = 3, Patient = "Pia Stone", Ward = "north", DoctorId = "drew", InsuranceNumber = "IN-3377" },
                new() { Id = 4, Patient = "Hal Brook", Ward = "north", DoctorId = "dana", InsuranceNumber = "IN-4852", IsSealed = true },
                new() { Id = 5, Patient = "Una Frost", Ward = "south", DoctorId = "drew", InsuranceNumber = "IN-5096" },
                new() { Id = 6, Patient = "Ted Marsh", Ward = "north", DoctorId = "drew", InsuranceNumber = "IN-6128" });
            await db.SaveChangesAsync();
        }
    }
}
