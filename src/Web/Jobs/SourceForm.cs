using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Lada.Web.Admin;
using Lada.Web.Platform.Pages;

namespace Lada.Web.Jobs;

/// <param name="Source">Null for a new source or download.</param>
internal sealed record SourceFormView(
    IReadOnlyList<IRequestKind> Kinds,
    IRequestKind Kind,
    TypedSettings Fields,
    SourceView? Source,
    string? Error = null)
{
    /// <summary>Set if Lada has chosen the kind.</summary>
    public DetectedKind? Detected { get; init; }

    /// <summary>The latest of the source's failed downloads.</summary>
    public List<DownloadInfo> Failures { get; init; } = [];

    /// <summary>
    /// Empty if there is nothing to choose. A library that is gone stays, so that saving does not drop it in silence.
    /// </summary>
    public List<LibraryChoice> LibraryChoices()
    {
        var libraries = Kind.Libraries.ToList();
        if (Fields.Library is [_, ..] chosen && !libraries.Exists(library => library.Id == chosen))
        {
            libraries.Add(new LibraryChoice(chosen, $"{chosen} (no longer exists)"));
        }

        var hasChoice = Kind.Libraries.Count > 0 && (libraries.Count > 1 || Fields.Library is [_, ..]);
        return hasChoice ? [new LibraryChoice("", $"Any; new videos go to {libraries[0].Name}"), .. libraries] : [];
    }

    public string? ValueOf(Rule rule) => Fields.Rules.LastOrDefault(typed => typed.Key == rule.Name).Value;
}

/// <summary>The form that adds or changes a source, or asks for a single download.</summary>
internal static class SourceForm
{
    private const string RulePrefix = "rule.";

    public static Page Show(SourceFormView view) => AdminRoutes.Show(view.Source?.Title ?? "Add", new Jobs_SourceFormPage { Model = view });

    /// <summary>A refused form comes back with what was typed.</summary>
    /// <param name="save">Gives the address to go to.</param>
    public static async Task<IResult> SaveOrShowAsync(SourceFormView view, Func<Task<string>> save)
    {
        try
        {
            return Results.Redirect(await save());
        }
        catch (BadHttpRequestException refusal)
        {
            return Show(view with { Error = refusal.Message }) with { Status = refusal.StatusCode };
        }
    }

    // A switch sends "false", and after that "true" if it is on.
    public static TypedSettings Read(IFormCollection form, SealedAddresses seals) => new(
        seals.Open(form["url"].LastOrDefault(), form["sealed"].LastOrDefault()),
        form["directory"].LastOrDefault(),
        form["schedule"].LastOrDefault(),
        IsPaused: null,
        [
            .. form.Where(field => field.Key.StartsWith(RulePrefix, StringComparison.Ordinal))
                .Select(field => KeyValuePair.Create(field.Key[RulePrefix.Length..], field.Value.LastOrDefault() ?? "")),
        ])
    {
        Library = form["library"].LastOrDefault(),
    };
}
