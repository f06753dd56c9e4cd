using Ponder.Values;

namespace Ponder.Model;

/// <summary>What an obligation waits for. Each name that it binds is a slot in the obligation's frame; equal patterns are equal records.</summary>
internal abstract record EventPattern;

/// <summary>An event that is raised, by <see cref="Names.Key"/>.</summary>
internal sealed record RaisedEvent(string Key, Items<EventArgument> Arguments) : EventPattern;

/// <summary>Binds <paramref name="Slot"/>, or must equal <paramref name="Literal"/>; with neither, it is skipped.</summary>
internal readonly record struct EventArgument(int? Slot, Value? Literal);

internal sealed record RepeatedEvent(int Count, EventPattern Event) : EventPattern;

internal sealed record SequenceEvent(EventPattern First, EventPattern Then) : EventPattern;

internal sealed record BothEvent(EventPattern Left, EventPattern Right) : EventPattern;

internal sealed record EitherEvent(EventPattern Left, EventPattern Right) : EventPattern;

internal sealed record DelayedEvent(EventPattern Event, TimeSpan Delay) : EventPattern;

internal sealed record WithinEvent(EventPattern Event, TimeSpan Window) : EventPattern;

internal sealed record UnlessEvent(EventPattern Event, EventPattern Cancel) : EventPattern;

/// <summary>A named event's definition, put in place. Its other names have slots of their own, which do not show outside it.</summary>
internal sealed record NamedEvent(EventPattern Event, Items<int> ShownSlots) : EventPattern;

internal sealed record IntervalTimer(TimeSpan Interval) : EventPattern;

/// <summary><c>timer.at</c>, <c>timer.day</c> and <c>timer.cron</c>, all as a cron expression of six fields, seconds first.</summary>
internal sealed record CalendarTimer(string Cron) : EventPattern;
