using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Jobs.Sources;

/// <summary>Turns what was typed into a source's settings.</summary>
internal sealed class SourceSettingsReader(OwnRoles roles)
{
    private const int LongestDirectory = 1_000;

    /// <exception cref="FormatException">Something is wrong; the message says what would be right.</exception>
    public static TKind Choose<TKind>(IEnumerable<TKind> kinds, string? name)
        where TKind : IRequestKind =>
        kinds.FirstOrDefault(kind => kind.Name.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new FormatException($"kind must be one of: {string.Join(", ", kinds.Select(kind => kind.Name))}.");

    /// <param name="rules">Of two values for a rule the later counts, and an empty one stands for the default.</param>
    /// <exception cref="FormatException">Something is wrong; the message says what would be right.</exception>
    public SourceSettings Read(
        IRequestKind kind, string? url, string? directory,
        IEnumerable<KeyValuePair<string, string>> rules, string? library = null)
    {
        var tidied = new Dictionary<string, string>();
        var given = rules.Select(pair => (Rule: Find(kind, pair.Key), Typed: pair.Value.Trim()));
        foreach (var (rule, typed) in given.Reverse().DistinctBy(pair => pair.Rule))
        {
            var value = typed.Length > 0 ? Tidy(rule, typed) : null;
            if (value is not null && value != rule.Default)
            {
                tidied[rule.Name] = value;
            }
        }

        if (roles.Has(Role.Fetch) && tidied.TryGetValue(Rule.Cookies.Name, out var cookies))
        {
            CookieFile.Read(cookies);
        }

        var settings = new SourceSettings(
            kind.ReadAddress(url).AbsoluteUri, ReadDirectory(kind, directory?.Trim().TrimEnd('/')), tidied)
        {
            Library = ReadLibrary(kind, library?.Trim()),
        };
        kind.CheckRules(settings);
        return settings;
    }

    // "max-resolution" and "MAX_RESOLUTION" are maxResolution.
    private static Rule Find(IRequestKind kind, string name) =>
        kind.Rules.FirstOrDefault(rule => rule.Name.Equals(string.Concat(name.Where(char.IsLetter)), StringComparison.OrdinalIgnoreCase))
        ?? throw new FormatException(kind.Rules.Count == 0
            ? $"The kind {kind.Name} has no rules."
            : $"The kind {kind.Name} has no rule \"{name}\". It has: {string.Join(", ", kind.Rules.Select(rule => rule.Name))}.");

    private static string Tidy(Rule rule, string typed) =>
        (typed.Length <= rule.Longest && !typed.Any(char.IsControl) ? rule.Tidy(typed) : null)
        ?? throw new FormatException($"{rule.Name} ({rule.Label}) must be {rule.Expected}.");

    private static string? ReadLibrary(IRequestKind kind, string? typed)
    {
        if (string.IsNullOrEmpty(typed))
        {
            return null;
        }

        var libraries = kind.Libraries;
        if (libraries.Count == 0)
        {
            throw new FormatException($"The kind {kind.Name} has no choice of libraries; leave library out.");
        }

        if (libraries.Any(library => library.Id == typed))
        {
            return typed;
        }

        var known = string.Join(", ", libraries.Select(library => $"{library.Id} ({library.Name})"));
        throw new FormatException(
            $"There is no library \"{Prose.Line(typed, 100)}\" for this kind. library must be one of: {known}.");
    }

    private static string? ReadDirectory(IRequestKind kind, string? directory)
    {
        if (string.IsNullOrEmpty(directory))
        {
            return null;
        }

        if (!kind.TakesDirectory)
        {
            throw new FormatException($"The kind {kind.Name} chooses its own folders; leave directory out.");
        }

        if (directory.Length > LongestDirectory || !directory.Split('/').All(NameRules.IsUsable))
        {
            throw new FormatException("directory must be a path inside the archive, with no name that begins with a dot.");
        }

        return kind.ReadDirectory(directory);
    }
}
