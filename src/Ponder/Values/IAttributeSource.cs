namespace Ponder.Values;

/// <summary>An object's attributes before anything has asked for them. Reading must not throw, and always gives the same.</summary>
internal interface IAttributeSource
{
    AttributeBag Read();
}
