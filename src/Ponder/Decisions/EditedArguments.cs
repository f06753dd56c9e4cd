using Ponder.Values;

namespace Ponder.Decisions;

/// <summary>A caller's arguments with some replaced. The others are not read until a policy asks, since reading one may run a query.</summary>
internal sealed class EditedArguments : RecordShape
{
    private readonly RecordShape _given;
    private readonly AttributeBag _edits;

    private EditedArguments(RecordShape given, AttributeBag edits) => (_given, _edits) = (given, edits);

    public static Value Of(in Value arguments, AttributeBag edits) => arguments switch
    {
        { Kind: not ValueKind.Record } => Value.Of(edits),
        { Instance: AttributeBag fields } => Value.Of(fields.With(edits)),
        { RecordShape: EditedArguments edited } => Value.OfRecord(arguments.Instance, new EditedArguments(edited._given, edited._edits.With(edits))),
        _ => Value.OfRecord(arguments.Instance, new EditedArguments(arguments.RecordShape, edits)),
    };

    public override Value Read(object instance, string key) => _edits.TryGet(key, out var edited) ? edited : _given.Read(instance, key);

    public override bool TryGetData(object instance, string key, out object? data) => _given.TryGetData(instance, key, out data);

    public override IEnumerable<Field> Fields(object instance) => new AttributeBag([.. _given.Fields(instance)]).With(_edits).Fields;
}
