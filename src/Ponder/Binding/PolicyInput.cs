namespace Ponder.Binding;

/// <summary>Somewhere that policies are loaded from.</summary>
internal abstract record PolicyInput;

/// <summary>A policy file, or a folder of <c>.pdr</c> files with its subfolders, by its absolute path.</summary>
internal sealed record PathInput(string Path) : PolicyInput
{
    /// <summary>Where it and its imports are read from; null is the disk as it is now.</summary>
    public FileImage? Files { get; init; }
}

/// <summary>Policy text. It may come from a user at run time, so it cannot import files unless that is allowed.</summary>
internal sealed record TextInput(string Name, string Text, bool MayImportFiles = false) : PolicyInput;
