using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Git.Reading;

/// <summary>A file as a page shows it.</summary>
/// <param name="Text">Null if it is binary or too large.</param>
internal sealed record FileContent(TreeItem File, string? Text, bool IsTooLarge)
{
    public const int Largest = 1 << 20;
    public const int MostLines = 20_000;

    /// <summary>As much as git itself looks at to tell text.</summary>
    public const int Telling = 8_000;

    public bool IsMarkdown => Path.GetExtension(File.Name).ToLowerInvariant() is ".md" or ".markdown" or ".mdown" or ".mkd";

    public int Lines { get; } = Text is null or "" ? 0 : Text.AsSpan(..^1).Count('\n') + 1;

    public static bool IsText(ReadOnlySpan<byte> start) =>
        start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || !start[..Math.Min(start.Length, Telling)].Contains((byte)0);

    public static async Task<FileContent> ReadAsync(Repository repository, TreeItem file)
    {
        if (file.Size > Largest)
        {
            return new FileContent(file, null, IsTooLarge: true);
        }

        var bytes = await repository.ReadAsync(file, Largest);
        var text = IsText(bytes) ? TextFiles.Decode(bytes).Replace("\r\n", "\n").Replace('\r', '\n') : null;
        return new FileContent(file, text, IsTooLarge: false) is { Lines: <= MostLines } content
            ? content
            : new FileContent(file, null, true);
    }

    /// <summary>Markdown is preferred, and then the shortest name, which is no translation.</summary>
    public static TreeItem? ReadmeAmong(List<TreeItem> items) => items
        .Where(item => item.Kind == ItemKind.File && item.Name.Split('.')[0].Equals("readme", StringComparison.OrdinalIgnoreCase))
        .MinBy(item => (!item.Name.EndsWith(".md", StringComparison.OrdinalIgnoreCase), item.Name.Length));
}
