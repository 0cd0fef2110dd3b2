using System.Net;
using System.Text;
using ResInv.Formats.Results;

namespace ResInv.Reports.Html;

/// <summary>The body of a page. Text enters only through methods that escape it.</summary>
internal sealed class HtmlPage
{
    private readonly StringBuilder _html = new();

    /// <summary>The headings so far, for the table of contents.</summary>
    public List<string> Headings { get; } = [];

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Adds our own markup, never a user's text.</summary>
    public HtmlPage Markup(string html)
    {
        _html.Append(html);
        return this;
    }

    public HtmlPage Element(string tag, string text) => Markup($"<{tag}>{Escape(text)}</{tag}>\n");

    public HtmlPage Heading(string text)
    {
        Headings.Add(text);
        return Markup($"<h2 id=\"part{Headings.Count}\">{Escape(text)}</h2>\n");
    }

    public HtmlPage Bullets(string style, IEnumerable<string> items) =>
        Markup($"<ul class=\"{style}\">\n{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>\n"))}</ul>\n");

    /// <summary>A place that the report's script draws into.</summary>
    public HtmlPage Chart(string id) => Markup($"<div class=\"chart\" id=\"{id}\"></div>\n");

    public HtmlPage Table(ReportTable table)
    {
        Markup("<div class=\"table\"><table>\n");
        if (table.Caption.Length > 0)
        {
            Element("caption", table.Caption);
        }

        if (table.Header.Count > 0)
        {
            Markup($"<thead>{Row("th", table.Header)}</thead>\n");
        }

        return Markup($"<tbody>{string.Concat(table.Rows.Select(row => Row("td", row)))}</tbody></table></div>\n");

        static string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";
    }

    /// <summary>Adds a section. Its findings stand in for paragraphs if it has none; its warnings belong at the top of the page.</summary>
    public HtmlPage Section(ReportSection section)
    {
        Heading(section.Title);
        foreach (string paragraph in section.Paragraphs.Count > 0 ? section.Paragraphs : section.Findings)
        {
            Element("p", paragraph);
        }

        foreach (ReportTable table in section.Tables)
        {
            Table(table);
        }

        foreach (ReportFigure figure in section.Figures)
        {
            Markup($"<figure><img alt=\"{Escape(figure.Caption)}\" src=\"data:image/png;base64,{Convert.ToBase64String(figure.Png)}\">")
                .Element("figcaption", figure.Caption)
                .Markup("</figure>\n");
        }

        return this;
    }

    public override string ToString() => _html.ToString();
}
