using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki.Typing;

/// <summary>The running text of a book or an article, without what surrounds it.</summary>
/// <param name="Language">As the page states it.</param>
/// <param name="Paragraphs">Null stands where something was left out, so that no passage runs across it.</param>
internal sealed partial record PageProse(string? Title, string? Language, List<string?> Paragraphs)
{
    private const string Unread =
        """
        script, style, noscript, math, sup, rt, [hidden], [style*="display:none"], [style*="display: none"], .pagenum, .pageno,
        .fnanchor, .sidenote, .reference, .mw-ref, .mw-editsection, .noprint
        """;

    private const string NoProse =
        """
        nav, header, footer, aside, table, figure, li, form, .pg-boilerplate, #pg-header, #pg-footer, .toc, #toc, .contents, .index,
        .footnote, .footnotes, .transnote, .tnote, .caption, .poem, .poetry, .hatnote, .thumb, .navbox, .reflist, .zim_info, .zim-footer
        """;

    public static PageProse Read(byte[] html)
    {
        using var document = new HtmlParser().ParseDocument(TextFiles.Decode(html));
        document.QuerySelectorAll(Unread).ToList().ForEach(element => element.Remove());
        document.QuerySelectorAll("br").ToList().ForEach(element => element.Replace(document.CreateTextNode("\n")));
        var apart = document.QuerySelectorAll(NoProse).SelectMany(element => element.QuerySelectorAll("p, pre").Prepend(element))
            .ToHashSet();

        // Project Gutenberg's own text stands before the one mark and after the other, which can be in any element.
        var isBeforeStart = StartMark().IsMatch(document.Body?.TextContent ?? "");
        List<string?> paragraphs = [];
        foreach (var (text, isProse) in Blocks(document.Body, apart))
        {
            if (!isBeforeStart && EndMark().IsMatch(text))
            {
                break;
            }

            paragraphs.Add(isProse && !isBeforeStart && IsRunningText(text) ? text : null);
            isBeforeStart &= !StartMark().IsMatch(text);
        }

        var title = TitleWrapping().Replace(Prose.Line(document.Title) ?? "", "");
        return new PageProse(
            Prose.Line(title, 200), Languages.CodeOf(document.DocumentElement.GetAttribute("lang")?.Split('-')[0]), paragraphs);
    }

    // With a stack of its own, as unclosed tags nest a long book thousands deep.
    private static IEnumerable<(string Text, bool IsProse)> Blocks(IElement? body, HashSet<IElement> apart)
    {
        var pending = new Stack<INode>(body is null ? [] : [body]);
        while (pending.TryPop(out var node))
        {
            if (node is IElement { LocalName: "p" or "pre" } block)
            {
                var inLinks = block.QuerySelectorAll("a[href*='#']").Sum(link => link.TextContent.Length);
                var isProse = !apart.Contains(block) && inLinks * 2 < block.TextContent.Length;
                foreach (var text in block.LocalName == "pre" ? BlankLine().Split(block.TextContent) : [block.TextContent])
                {
                    yield return (Prose.Line(text, int.MaxValue) ?? "", isProse);
                }
            }
            else if (node is IText { Data: var loose } && Prose.Line(loose) is { } line)
            {
                yield return (line, false);
            }
            else
            {
                node.ChildNodes.Reverse().ToList().ForEach(pending.Push);
            }
        }
    }

    private static bool IsRunningText(string text) =>
        text.Count(char.IsUpper) * 4 < text.Length && text.Count(char.IsDigit) * 6 < text.Length && !NoticeOrHeading().IsMatch(text);

    [GeneratedRegex(@"\*\s*START\s+OF\s+(THE|THIS)\s+PROJECT\s+GUTENBERG|\*END\*\s*THE\s+SMALL\s+PRINT", RegexOptions.IgnoreCase)]
    private static partial Regex StartMark();

    [GeneratedRegex(@"END OF (THE |THIS )?PROJECT GUTENBERG|START: FULL LICENSE", RegexOptions.IgnoreCase)]
    private static partial Regex EndMark();

    [GeneratedRegex(
        """
        Project.Gutenberg|Creative.Commons|all.rights.reserved|copyright.(\(c\)|©|\d)|©|\be-?(text|book)\b
        |transcriber|proofread|https?:|www\.|^\[|^(produced|prepared|transcribed).(by|from)|(\.\s?){5}
        |^(chapter|chapitre|kapitel|cap[ií]tulo|capitolo|kapitola|глава|book|livre|part)\s+([0-9]+|[IVXLC]+)\b|^(?-i:[IVXLC]+)\.\s
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex NoticeOrHeading();

    [GeneratedRegex(@"\n[ \t\r]*\n")]
    private static partial Regex BlankLine();

    [GeneratedRegex(@"^(The )?Project Gutenberg('s| e-?(Book|text) of)\s+|\s*\|\s*Project Gutenberg\z", RegexOptions.IgnoreCase)]
    private static partial Regex TitleWrapping();
}
