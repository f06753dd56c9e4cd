namespace Ponder.Binding;

/// <summary>Unwinds the binder after a limit was passed and reported. Going on would only pass it again, slowly.</summary>
internal sealed class BindingStoppedException : Exception;
