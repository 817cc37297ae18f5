using AngleSharp;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Platform.Http;

/// <summary>Writes what was sent back into a freshly rendered page, with the reason why it was refused.</summary>
internal sealed class FormRefill(SentForm sent)
{
    private const string ReasonId = "refusal";

    /// <param name="field">The name of the field that the reason is about; null if that is not known.</param>
    /// <returns>Null for a query that no form of the page could have made.</returns>
    public string? Apply(string html, string reason, string? field)
    {
        using var document = new HtmlParser().ParseDocument(html);
        KeepAddresses(document);
        var form = document.Forms.Where(IsSentToAction).MaxBy(Likeness);
        var typed = form is null ? [] : ControlsOf(form).Where(IsTypedIn).ToList();
        if (HttpMethods.IsGet(sent.Method) && !typed.Exists(control => sent.Fields.ContainsKey(NameOf(control))))
        {
            return null;
        }

        typed.ForEach(Fill);
        var warning = WarningOf(document, reason);
        if (Blamed(typed, reason, field) is { } control)
        {
            control.SetAttribute("aria-invalid", "true");
            control.SetAttribute("aria-describedby", ReasonId);
            control.SetAttribute("autofocus", "");

            // Below a field at the lower edge of the window, the reason would be out of sight.
            (control.Closest("label") ?? control).Before(warning);
        }
        else
        {
            // A form with only buttons is too small to hold a sentence.
            var holder = typed.Count > 0 ? form! : document.QuerySelector("main")!;
            holder.Prepend(warning);
            warning.SetAttribute("tabindex", "-1");
            warning.SetAttribute("autofocus", "");
        }

        foreach (var details in warning.Ancestors<IHtmlDetailsElement>())
        {
            details.IsOpen = true;
        }

        return document.ToHtml();
    }

    private static string NameOf(IElement control) => control.GetAttribute("name") ?? "";

    private static IEnumerable<IElement> ControlsOf(IHtmlFormElement form) =>
        form.Owner!.QuerySelectorAll("input, select, textarea, button").Where(control =>
            control.GetAttribute("form") is { } id ? id == form.Id : control.Closest("form") == form);

    private static bool IsTypedIn(IElement control) =>
        control is IHtmlSelectElement or IHtmlTextAreaElement or IHtmlInputElement { Type: not "hidden" };

    // Many reasons begin with their field's name, as the API gives them too.
    private static IElement? Blamed(List<IElement> typed, string reason, string? field)
    {
        var name = field ?? reason.Split(' ')[0];
        return typed.Find(control => NameOf(control) == name) ?? (typed is [var only] ? only : null);
    }

    private static IElement WarningOf(IHtmlDocument document, string reason)
    {
        var warning = document.CreateElement("p");
        warning.Id = ReasonId;
        warning.ClassName = "warning refusal";
        warning.SetAttribute("role", "alert");
        warning.InnerHtml = Icons.Of("alert").ToString() ?? "";
        warning.Append(document.CreateTextNode(reason));
        return warning;
    }

    // The browser shows the page under the form's action, so whatever is relative to its address would lead there.
    private void KeepAddresses(IHtmlDocument document)
    {
        var page = sent.Page;
        document.Body!.SetAttribute("data-address", page);
        foreach (var link in document.QuerySelectorAll("a[href^='?']"))
        {
            link.SetAttribute("href", page.Split('?')[0] + link.GetAttribute("href"));
        }

        foreach (var form in document.Forms)
        {
            form.SetAttribute("action", form.GetAttribute("action") ?? page);
            if (form.GetAttribute("method") == "post")
            {
                var note = document.CreateElement<IHtmlInputElement>();
                note.Type = "hidden";
                note.Name = Forms.PageField;
                note.DefaultValue = page;
                form.Append(note);
            }
        }
    }

    private bool IsSentToAction(IHtmlFormElement form)
    {
        var targets = ControlsOf(form).Select(control => control.GetAttribute("formaction")).Prepend(form.GetAttribute("action"));
        return HttpMethods.Equals(form.GetAttribute("method") ?? HttpMethods.Get, sent.Method)
            && targets.Any(target => target is ['/', ..] && PathString.FromUriComponent(target.Split('?', '#')[0]) == sent.Action);
    }

    // Several forms of a page can post to one address. Their hidden fields and buttons tell them apart.
    private int Likeness(IHtmlFormElement form) => ControlsOf(form)
        .Where(control => IsTypedIn(control)
            ? sent.Fields.ContainsKey(NameOf(control))
            : sent.Fields[NameOf(control)].Contains(control.GetAttribute("value") ?? ""))
        .DistinctBy(NameOf)
        .Count();

    private void Fill(IElement control)
    {
        var values = sent.Fields[NameOf(control)];
        switch (control)
        {
            case IHtmlInputElement { Type: "checkbox" or "radio" } box:
                box.IsDefaultChecked = values.Contains(box.GetAttribute("value") ?? "on");
                break;
            case IHtmlInputElement { Type: not ("password" or "file") } input when values.Count > 0:
                input.DefaultValue = values[^1] ?? "";
                break;
            case IHtmlTextAreaElement area when values.Count > 0:
                area.TextContent = values[^1] ?? "";
                break;
            case IHtmlSelectElement select when values.Count > 0:
                foreach (var option in select.Options)
                {
                    option.IsDefaultSelected = values.Contains(option.Value);
                }

                break;
        }
    }
}
