using Ponder.Domains;
using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Administration;

/// <summary>A further check of policies that are being loaded.</summary>
/// <param name="policies">The policies.</param>
/// <param name="directory">All that is stored.</param>
/// <param name="files">The part of it that came from files.</param>
/// <param name="diagnostics">An error here refuses the load.</param>
internal delegate void LoadCheck(PolicySet policies, ObjectDirectory directory, ObjectDirectory files, DiagnosticBag diagnostics);
