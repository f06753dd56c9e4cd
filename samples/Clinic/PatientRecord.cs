namespace Clinic;

/// <summary>Its public properties are what the policies read as <c>r.ward</c>, <c>r.doctorId</c> and so on.</summary>
internal sealed class PatientRecord
{
    public int Id { get; init; }

    public required string Patient { get; init; }

    public required string Ward { get; init; }

    public required string DoctorId { get; init; }

    public string? InsuranceNumber { get; init; }

    public bool IsSealed { get; init; }

    public List<string> Notes { get; init; } = [];
}
