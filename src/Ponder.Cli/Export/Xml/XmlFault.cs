using System.Xml.Linq;

namespace Ponder.Cli.Export.Xml;

/// <summary>An element or attribute that fits the schema, and still has no equal in Ponder.</summary>
internal sealed class XmlFault(XObject place, string message) : Exception(message)
{
    public XObject Place => place;
}
