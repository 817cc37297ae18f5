using System.IO.Compression;
using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Features.Wiki.Links;

/// <summary>An open dump, packed with gzip or not. Its name says which wiki it is from, and its content which table it holds.</summary>
internal sealed partial class DumpFile : IDisposable
{
    private const int SmallFile = 1 << 20;

    private readonly FileStream file;
    private Stream content;

    private DumpFile(FileStream file, string name) => (this.file, content, Name) = (file, file, name);

    public string Name { get; }

    public DumpReader Reader { get; private set; } = null!;

    public Site Site { get; private set; } = null!;

    public long Size => file.Length;

    public long Position => file.Position;

    public static DumpFile Open(string path)
    {
        var name = FileNames.Display(Path.GetFileName(path));
        DumpFile? dump = null;
        try
        {
            dump = new DumpFile(new FileStream(Disk.OpenRead(path), FileAccess.Read, bufferSize: 1 << 16), name);
            dump.ReadStart();
            return dump;
        }
        catch (Exception failure)
        {
            dump?.Dispose();
            throw failure is IOException or InvalidDataException ? Refusal(name, failure) : failure;
        }
    }

    public static InvalidDataException Refusal(string name, Exception failure)
    {
        // The unpacker's own messages speak of archives and methods.
        var reason = failure.Source != typeof(GZipStream).Assembly.GetName().Name ? failure.Message
            : failure.Message.Contains("truncated", StringComparison.OrdinalIgnoreCase) ? "it is cut short, as its gzip data has no end"
            : "its gzip data is damaged";
        return new InvalidDataException($"{name} cannot be imported: {reason}. The links stay as they were.");
    }

    public static Site? SiteOf(string name) =>
        SiteName().Match(name) is { Success: true } match ? Site.Of(match.Groups["project"].Value, match.Groups["language"].Value) : null;

    public void Dispose()
    {
        content.Dispose();
        file.Dispose();
    }

    private void ReadStart()
    {
        content = Disk.Read(file.SafeFileHandle, stackalloc byte[4]) switch
        {
            [] => throw new InvalidDataException("it is empty"),
            [0x1F, 0x8B, ..] => new GZipStream(file, CompressionMode.Decompress),
            [(byte)'B', (byte)'Z', (byte)'h', _] or [(byte)'7', (byte)'z', ..] or [(byte)'P', (byte)'K', ..] or [0xFD, (byte)'7', ..] =>
                throw new InvalidDataException("it is packed with something other than gzip; take the dumps that end in .sql.gz"),
            [0xFF, 0xFE, ..] => Unicode(System.Text.Encoding.Unicode),
            [0xFE, 0xFF, ..] => Unicode(System.Text.Encoding.BigEndianUnicode),
            _ => file,
        };
        Reader = new DumpReader(content);
        if (Reader.Table is not ("page" or "langlinks" or "redirect"))
        {
            throw new InvalidDataException($"it holds the table {Reader.Table}, but only page, langlinks and redirect are of use");
        }

        // Of two faults, a cut is the one that renaming will not mend. In a small file it is quickly found.
        var site = SiteOf(Name);
        while (site is null && Size < SmallFile && Reader.NextRow())
        {
        }

        Site = site ?? throw Unnamed();
    }

    // As PowerShell saves what it has unpacked.
    private Stream Unicode(System.Text.Encoding encoding) =>
        System.Text.Encoding.CreateTranscodingStream(file, encoding, System.Text.Encoding.UTF8);

    private InvalidDataException Unnamed() => new(
        $"its name does not say which Wikipedia or Wiktionary it is from, as enwiki-20260101-{Reader.Table}.sql.gz would");

    [GeneratedRegex(
        @"(?<![a-z_])(?<language>[a-z]+(_[a-z]+){0,2}?)(?<project>wiki|wiktionary)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SiteName();
}
