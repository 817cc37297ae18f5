using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Apod.Reading;

/// <summary>
/// Reads a day's page. Its tags differ from year to year, but its order does not: the date, the picture, the title, the credit,
/// "Explanation", and "Tomorrow's picture" or a rule. So it is read as one row of text, which is cut at those places.
/// </summary>
internal sealed partial class ClassicPage
{
    private const int MostExhibits = 12;

    private static readonly Run Break = new("\n");

    private readonly PageLinks links;
    private readonly List<Run> runs = [];
    private readonly List<(int At, Exhibit Exhibit)> exhibits = [];
    private readonly List<int> rules = [];

    private ClassicPage(PageLinks links) => this.links = links;

    /// <param name="folder">The page's, in the archive.</param>
    /// <exception cref="InvalidDataException">It is not that day's page.</exception>
    public static Day Read(IHtmlDocument document, DateOnly date, string folder = Days.Root)
    {
        var page = new ClassicPage(new PageLinks(date, folder));
        page.Collect(document.Body ?? document.DocumentElement, new Run(""));
        return page.Cut(date, document.Title ?? "");
    }

    private Day Cut(DateOnly date, string pageTitle)
    {
        var mark = runs.FindIndex(run => ExplanationMark().IsMatch(run.Style == "b" ? run.Text + ":" : run.Text));
        var head = mark < 0 ? runs : runs[..mark];

        // Either can have a slip of the pen.
        DateOnly?[] dates = [Days.FirstIn(pageTitle), Days.FirstIn(string.Concat(head.Select(run => run.Text)))];
        if (!dates.Contains(date))
        {
            throw new InvalidDataException(
                (dates[0] ?? dates[1]) is { } other ? $"It is the page of {other.Iso()}." : "It is no day's page, as it has no date.");
        }

        var dated = head.FindIndex(run => Days.FirstIn(run.Text) == date) + 1;
        var start = exhibits.Select(one => one.At).FirstOrDefault(at => at >= dated && at <= head.Count, dated);
        var end = rules.Append(runs.FindIndex(run => Tomorrow().IsMatch(run.Text))).Where(at => at > Math.Max(mark, start))
            .DefaultIfEmpty(runs.Count).Min();
        var heading = Tidy(runs[start..(mark < 0 ? end : mark)]);
        var title = heading.TakeWhile(run => run != Break && (run.Style is not null || run.Text == " ") && !CreditMark().IsMatch(run.Text))
            .ToList();
        var rest = Tidy(heading[title.Count..]);
        var shown = exhibits.Where(one => one.At <= end).Select(one => one.Exhibit).Take(MostExhibits).ToList();
        if (mark < 0 && shown is [])
        {
            throw new InvalidDataException("It is no day's page, as it has neither a picture nor an explanation.");
        }

        return new Day(
            date,
            Prose.Line(string.Concat(title.Select(run => run.Text)), 200) ?? Prose.Line(Named().Match(pageTitle).Groups[1].Value)
                ?? date.Iso(),
            shown,
            mark < 0 ? [] : rest,
            mark < 0 ? rest : Tidy([AfterMark(runs[mark]), .. runs[(mark + 1)..end]]));

        static Run AfterMark(Run run) => run with { Text = ExplanationMark().Split(run.Text + " ", 2) is [_, var text] ? text : "" };
    }

    private void Collect(INode parent, Run form)
    {
        foreach (var node in parent.ChildNodes)
        {
            if (node is IText text)
            {
                runs.Add(form with { Text = Spaces().Replace(text.Data, " ") });
            }
            else if (node is IElement { LocalName: "img" or "video" } media)
            {
                exhibits.AddRange(ExhibitOf(media) is { } exhibit ? [(runs.Count, exhibit)] : []);
            }
            else if (node is IElement element)
            {
                var isLine = element.LocalName is "br" or "p" or "center" or "div" or "td" or "li" or "hr" or ['h', >= '1' and <= '6'];
                rules.AddRange(element.LocalName == "hr" ? [runs.Count] : []);
                runs.AddRange(isLine ? [Break] : []);
                Collect(element, Within(element, form));
                runs.AddRange(isLine ? [Break] : []);
            }
        }
    }

    private Run Within(IElement element, Run form) => element.LocalName switch
    {
        "b" or "strong" or "h2" or "h3" => form with { Style = "b" },
        "i" or "em" => form with { Style = "i" },
        "sub" or "sup" => form with { Style = element.LocalName },
        "a" when links.Resolve(element, "href") is { } url => PageLinks.DayOf(url) is { } day
            ? form with { Day = day }
            : form with { Url = url.AbsoluteUri, File = PageLinks.IsOwn(url) ? links.AssetOf(element, "href") : null },
        _ => form,
    };

    private Exhibit? ExhibitOf(IElement media)
    {
        if (media.LocalName == "video")
        {
            return links.AssetOf(media, "src", ".mp4") is { } video
                ? new Exhibit(links.AssetOf(media, "poster", ".jpg"), video, null, null, "", null)
                : null;
        }

        var isCounter = media.GetAttribute("width") is "0" or "1";
        if (isCounter || media.ClassList.Contains(ClassicMarkup.Over) || links.AssetOf(media, "src", ".jpg") is not { } picture)
        {
            return null;
        }

        var link = media.Closest("a");
        var large = link is null ? null : links.AssetOf(link, "href");
        return new Exhibit(
            picture,
            Video: null,
            large,
            media.NextElementSibling is { ClassName: ClassicMarkup.Over } over ? links.AssetOf(over, "src", ".jpg") : null,
            Prose.Line(media.GetAttribute("alt")) is { } alt && !alt.StartsWith("See Expl", StringComparison.OrdinalIgnoreCase) ? alt : "",
            large is null && link is not null ? links.Resolve(link, "href")?.AbsoluteUri : null);
    }

    // With no empty line, and no line that begins with a space or with the colon of a label.
    private static List<Run> Tidy(List<Run> row)
    {
        var tidy = new List<Run>();
        foreach (var run in row)
        {
            var isLineStart = tidy is [] || tidy[^1] == Break;
            var text = isLineStart ? run.Text.TrimStart(' ', ':', '\n') : tidy[^1].Text.EndsWith(' ') ? run.Text.TrimStart(' ') : run.Text;
            tidy.AddRange(text is "" ? [] : [run with { Text = text }]);
        }

        return tidy is [.., var last] && last == Break ? tidy[..^1] : tidy;
    }

    [GeneratedRegex(@"\bExplanation\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex ExplanationMark();

    [GeneratedRegex(@"\bTomorrow.s (picture|image)\s*(:|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Tomorrow();

    [GeneratedRegex(@"\b(Credits?|Copyright)\b", RegexOptions.IgnoreCase)]
    private static partial Regex CreditMark();

    [GeneratedRegex(@"[0-9]\s*[-–]\s*(.+)", RegexOptions.Singleline)]
    private static partial Regex Named();

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Spaces();
}
