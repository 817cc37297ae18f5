using Lada.Grains.Library.Roots;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>When two files with one name are one item.</summary>
internal enum VersionRule
{
    /// <summary>Each file is an item.</summary>
    Never,

    /// <summary>Episodes are often misnumbered, so two of one number must also have one length.</summary>
    SameLength,

    /// <summary>A movie's cuts and parts differ in length, so it is enough that they lie in one folder.</summary>
    SameTitle,

    /// <summary>All files with one name are one item, as the parts of an audiobook are.</summary>
    Always,
}

/// <summary>What the shared scan needs to know about one library.</summary>
/// <param name="Name">That of its scanner.</param>
/// <param name="Kind">One of <see cref="ItemKinds"/>.</param>
internal sealed record LibraryRules(string Name, string Kind, VersionRule Versions = VersionRule.Never)
{
    private const double LengthTolerance = 0.02;

    /// <summary>Whether its files' ids come from their paths alone. That was released, and a rebuilt database must repeat it.</summary>
    public bool HasIdsOfPaths { get; init; }

    /// <summary>True for the versions and the parts of one work.</summary>
    public bool AreVersions(FileTraits one, FileTraits other)
    {
        if (Versions == VersionRule.Never || !one.HasNameOf(other))
        {
            return false;
        }

        if (Versions == VersionRule.Always)
        {
            return true;
        }

        var haveOneLength = one.Duration > 0 && Math.Abs(one.Duration - other.Duration) <= Longer(one, other) * LengthTolerance;
        if (Versions == VersionRule.SameLength)
        {
            return haveOneLength;
        }

        var haveOneEdition = one.Edition == other.Edition || one.Variant is null || other.Variant is null;
        var areParts = one.Part > 0 && other.Part > 0 && one.Part != other.Part;
        return haveOneEdition && (haveOneLength || areParts || PlaceOf(one) == PlaceOf(other));
    }

    private static double Longer(FileTraits one, FileTraits other) => Math.Max(one.Duration, other.Duration);

    private static string PlaceOf(FileTraits file) => file.Home ?? ArchivePath.Parent(file.Path);
}
