using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Audiobooks;

/// <summary>A book as lists show it.</summary>
/// <param name="Id">That of its item.</param>
/// <param name="First">Its first file, a present one if it has any.</param>
[GenerateSerializer, Immutable, Alias("audiobook")]
internal sealed record Audiobook(string Id, BookFacts Facts, MediaFile First, double Duration)
{
    /// <summary>That of the profile who has asked.</summary>
    [Id(0)] public ItemState State { get; init; } = ItemState.Untouched;

    public string Title => Facts.Title ?? "Untitled";

    /// <summary>Null leaves it to the picture inside its first file.</summary>
    public PictureFile? Cover => First.PictureFor(PictureShape.Poster);

    public string CoverStamp() => Digest.Of($"book {First.StampFor(PictureShape.Poster)}");
}

/// <param name="Files">In the order in which they play. Missing ones are among them.</param>
/// <param name="Chapters">Their times count through all present files.</param>
[GenerateSerializer, Immutable, Alias("audiobook-view")]
internal sealed record AudiobookView(Audiobook Book, List<MediaFile> Files, List<Chapter> Chapters);

/// <param name="Search">Null for any.</param>
/// <param name="Author">Null for any.</param>
[GenerateSerializer, Immutable, Alias("audiobook-query")]
internal sealed record AudiobookQuery(
    string? Search = null, string? Author = null, AudiobookOrder Order = AudiobookOrder.Author, bool OnlyUnheard = false);

internal enum AudiobookOrder
{
    /// <summary>By author, and then each series in its order.</summary>
    Author,
    Title,
    Added,
}
