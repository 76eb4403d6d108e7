namespace VolatilityModels.Reporting;

/// <summary>
/// Tells .NET Interactive how to show a type and those derived from it. It finds this attribute, the source's
/// <c>CreateTypeFormatters</c> and the formatters' members by their names alone, so none may be renamed.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType { get; } = formatterSourceType;
}

/// <summary>Shows a value in a notebook as its own HTML or, where a front end asks for that, as its text.</summary>
internal abstract class NotebookFormatters<T>(Func<T, string> toHtml)
    where T : class
{
    public IEnumerable<Formatter> CreateTypeFormatters() => [new("text/html", toHtml), new("text/plain", value => $"{value}")];

    internal sealed class Formatter(string mimeType, Func<T, string> write)
    {
        public string MimeType => mimeType;

        public bool Format(object value, TextWriter writer)
        {
            writer.Write(write((T)value));
            return true;
        }
    }
}
