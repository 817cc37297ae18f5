using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>A ZIM file as Kiwix serves it.</summary>
/// <param name="Name">Its part of an address.</param>
/// <param name="Project">"wikipedia", "gutenberg" and so on; null if nothing says.</param>
/// <param name="HasViewer">From version 3.4 on, Kiwix shows articles in a frame below its toolbar.</param>
internal sealed record Book(Guid Id, string Name, string Title, string? Project, List<string> Languages, bool HasViewer)
{
    public string? Summary { get; init; }

    public DateTime? Date { get; init; }

    public long? Size { get; init; }

    /// <summary>Its file in the archive; null for a Kiwix that runs elsewhere.</summary>
    public string? Path { get; init; }

    public long Articles { get; init; }

    public string? Icon { get; init; }

    public Site? Site => Languages is [var only] ? Site.Of(Project, only) : null;

    /// <summary>Where a reader finds an entry, with the toolbar. The empty path is the book's main page.</summary>
    public string UrlOf(string path = "") =>
        $"{KiwixClient.Root}/{(HasViewer ? "viewer#" : "")}{Uri.EscapeDataString(Name)}/{ArchivePath.Escape(path)}";
}

/// <summary>What this silo can serve now.</summary>
/// <param name="Server">Null while no Kiwix runs.</param>
/// <param name="Problems">The files that are left out.</param>
/// <param name="Fault">Why no Kiwix runs, though it should.</param>
internal sealed record KiwixLibrary(Uri? Server, List<Book> Books, List<ScanProblem> Problems, string? Fault = null)
{
    public static readonly KiwixLibrary Empty = new(null, [], []);

    /// <summary>Kiwix also answers to a book's name without its date.</summary>
    public Book? Find(string name) =>
        Books.Find(book => book.Name == name) ?? Books.Find(book => BookNames.WithoutDate(book.Name) == name);
}
