using System.Collections;
using System.Text.Json;
using Lada.Grains.Platform.Text;

namespace Lada.Silo.Settings;

/// <param name="Source">How to name it in an error: "--urls", "LADA_URLS" or "urls in /…/lada.json".</param>
/// <param name="Base">The folder that a relative path starts from.</param>
internal sealed record Setting(string Text, string Source, string Base)
{
    /// <summary>The entries, where lada.json gives a list. They can hold a semicolon, unlike those of the text.</summary>
    public string[]? Entries { get; init; }

    public OperatorException Wrong(string expected) => new($"{Source} is \"{Text}\", but must be {expected}.");

    /// <summary>A list of names, with semicolons, commas or spaces between them.</summary>
    public string[] AsWords() => Text.Split([';', ',', ' '], StringSplitOptions.RemoveEmptyEntries);

    public bool AsSwitch() => Text.ToLowerInvariant() switch
    {
        "on" or "true" or "yes" or "1" => true,
        "off" or "false" or "no" or "0" => false,
        _ => throw Wrong("on or off"),
    };

    public string AsPath() => PathFrom(Text);

    /// <summary>A bare name is looked for on PATH.</summary>
    public string AsProgram() => Text.Contains('/', StringComparison.Ordinal) ? AsPath() : Text;

    public string PathFrom(string text)
    {
        // No shell has expanded a tilde that stands in lada.json or after "--data=".
        var path = text is "~" or ['~', '/', ..]
            ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + text[1..]
            : text;
        return path.Contains('\0', StringComparison.Ordinal)
            ? throw Wrong("a path")
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, Base));
    }
}

/// <summary>
/// A flag beats the environment, which beats lada.json in the data folder. Names are compared without case,
/// underscores or the LADA_ prefix, so "adminToken" in the file is LADA_ADMIN_TOKEN.
/// </summary>
internal sealed class SettingSources
{
    private const string Prefix = "LADA_";
    private const int LargestFile = 1 << 20;

    private readonly Dictionary<string, Setting> settings = [];
    private readonly List<string> names = [];
    private readonly HashSet<string> asked = [];

    public SettingSources(IReadOnlyDictionary<string, string?> flags, IDictionary environment)
    {
        var here = Environment.CurrentDirectory;
        foreach (var (name, value) in flags)
        {
            Add(name, value, $"--{name}", here);
        }

        foreach (var name in environment.Keys.Cast<string>().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            Add(name, (string?)environment[name], name, here);
        }

        DataFolder = this["DATA"]?.AsPath() ?? DefaultDataFolder(environment);
        AddFile(Path.Join(DataFolder, "lada.json"));
    }

    public string DataFolder { get; }

    /// <summary>The settings that nothing has asked for, which are most likely misspelt.</summary>
    public IEnumerable<string> Unused =>
        settings.Where(setting => !asked.Contains(setting.Key)).Select(setting => setting.Value.Source).Order();

    public Setting? this[string name]
    {
        get
        {
            asked.Add(KeyOf(name));
            return settings.GetValueOrDefault(KeyOf(name));
        }
    }

    /// <summary>Each GROUP__NAME, with its name as it was written, in lower case.</summary>
    public List<(string Name, Setting Setting)> Below(string group) =>
    [
        .. names
            .Where(name => Bare(name).StartsWith(group, StringComparison.OrdinalIgnoreCase))
            .Select(name => (Tail: Bare(name)[group.Length..], Full: name))
            .Where(name => name.Tail is ['.' or ':', ..] or ['_', '_', ..])
            .Select(name => (name.Tail.TrimStart('.', ':', '_').ToLowerInvariant(), this[name.Full]!))
            .OrderBy(found => found.Item1, StringComparer.Ordinal),
    ];

    private static string Bare(string name) => name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? name[Prefix.Length..] : name;

    private static string KeyOf(string name) => string.Concat(Bare(name).Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static string DefaultDataFolder(IDictionary environment)
    {
        if (environment["XDG_DATA_HOME"] is string shared && Path.IsPathRooted(shared))
        {
            return Path.Join(shared, "lada");
        }

        return
            Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify)
                is { Length: > 0 } home
            ? Path.Join(home, ".local", "share", "lada")
            : throw new OperatorException("This user has no home folder; give Lada one for its data with --data.");
    }

    private void Add(string name, string? value, string source, string folder, string[]? entries = null)
    {
        if (string.IsNullOrWhiteSpace(value))
        {
            return;
        }

        if (settings.TryAdd(KeyOf(name), new Setting(value.Trim(), source, folder) { Entries = entries }))
        {
            names.Add(name);
        }
    }

    private void AddFile(string path)
    {
        if (!File.Exists(path))
        {
            return;
        }

        try
        {
            var text =
                new FileInfo(path).Length <= LargestFile
                    ? TextFiles.ReadAllText(path)
                    : throw new OperatorException($"{path} is larger than 1 MB.");
            var lenient = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
            var json = JsonElement.Parse(string.IsNullOrWhiteSpace(text) ? "{}" : text, lenient);
            AddValue(
                "",
                json.ValueKind == JsonValueKind.Object ? json : throw new OperatorException($"{path} must hold one JSON object."),
                path);
        }
        catch (JsonException fault)
        {
            throw new OperatorException(
                $"{path} is not valid JSON at line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new OperatorException($"{path} cannot be read: {failure.Message}");
        }
    }

    private void AddValue(string name, JsonElement value, string path)
    {
        if (value.ValueKind == JsonValueKind.Object)
        {
            // Of two lines for one setting the later wins, as in every other program.
            foreach (var property in value.EnumerateObject().Reverse())
            {
                AddValue(name.Length == 0 ? property.Name : $"{name}.{property.Name}", property.Value, path);
            }
        }
        else if (KeyOf(name) == "DATA")
        {
            throw new OperatorException($"{path} cannot set the data folder, as it lies in it; use --data or LADA_DATA.");
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            string[] entries = [.. value.Items().Select(entry => entry.ToString())];
            Add(name, string.Join(';', entries), $"{name} in {path}", DataFolder, entries);
        }
        else
        {
            Add(name, value.ToString(), $"{name} in {path}", DataFolder);
        }
    }
}
