namespace Lada.Grains.Library.Libraries;

/// <summary>What a library can hold. The names are stored, and the API gives them.</summary>
internal static class LibraryKinds
{
    public const string Youtube = "youtube";
    public const string Series = "series";
    public const string Movies = "movies";
    public const string Dvd = "dvd";
    public const string Lectures = "lectures";
    public const string Podcasts = "podcasts";
    public const string Audiobooks = "audiobooks";
    public const string Music = "music";
    public const string Photos = "photos";
    public const string Wikis = "wikis";

    public static readonly string[] All =
        [Movies, Series, Youtube, Dvd, Lectures, Music, Podcasts, Audiobooks, Photos, Wikis];

    /// <summary>What one of its items is called.</summary>
    public static string NounOf(string kind) => kind switch
    {
        Youtube => "video",
        Series => "episode",
        Movies => "film",
        Dvd => "disc",
        Lectures => "lecture",
        Podcasts => "podcast episode",
        Audiobooks => "audiobook",
        Music => "track",
        Photos => "photo",
        _ => "ZIM file",
    };

    public static string TitleOf(string kind) => kind switch
    {
        Youtube => "YouTube",
        Dvd => "DVDs",
        _ => char.ToUpperInvariant(kind[0]) + kind[1..],
    };
}
