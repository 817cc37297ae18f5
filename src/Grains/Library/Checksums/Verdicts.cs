using Lada.Grains.Library.Media.Endings;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Checksums;

internal enum Finding
{
    Unchanged,

    /// <summary>It had no checksum.</summary>
    First,
    Edited,
    Damaged,
}

/// <param name="Reason">A sentence for the admin, if it is damaged.</param>
internal sealed record Verdict(Finding Finding, Damage Damage = Damage.None, string? Reason = null);

/// <summary>Tells damage from an edit. Whoever edits a file gives it a new time, and a failing disk does not.</summary>
internal static class Verdicts
{
    // A file that was cut short and is nearly as long as before has been written anew, as by a slow copy.
    private const double ShareOfNewCopy = 0.9;

    public static Verdict Judge(Checksum known, FileReading found)
    {
        if (found.Sha256 == known.Sha256)
        {
            return new Verdict(Finding.Unchanged);
        }

        if (known.Sha256 is null)
        {
            return found.Ending == Ending.Cut ? CutShort(known, found) : new Verdict(Finding.First);
        }

        var hasSameTime = IsSameTime(known.ModifiedTicks, found.ModifiedTicks);
        if (hasSameTime && found.Size == known.Size)
        {
            return new Verdict(Finding.Damaged, Damage.OtherBytes, "Its bytes have changed, though its size and time have not.");
        }

        if (IsCutShort(known, found, hasSameTime))
        {
            return CutShort(known, found);
        }

        // Tagging or touching a damaged file mends nothing.
        var isNewCopy = known.Damage == Damage.CutShort && found.Ending == Ending.Whole && found.Size >= known.Size * ShareOfNewCopy;
        if (known.Damage is Damage.OtherBytes or Damage.CutShort && !isNewCopy)
        {
            return new Verdict(
                Finding.Damaged, known.Damage, "It was damaged, and has been changed since. If you have replaced it, accept it.");
        }

        return new Verdict(Finding.Edited);
    }

    public static Verdict Unreadable(string cause) => new(Finding.Damaged, Damage.Unreadable, $"It cannot be read: {cause.TrimEnd('.')}.");

    // Some programs and file systems keep a time only to the millisecond, or to the second.
    private static bool IsSameTime(long known, long found) =>
        Math.Abs(known - found) < TimeSpan.TicksPerMillisecond || found == known - (known % TimeSpan.TicksPerSecond);

    private static bool IsCutShort(Checksum known, FileReading found, bool hasSameTime)
    {
        if (found.Ending == Ending.Cut && known.Ending != Ending.Cut)
        {
            return true;
        }

        if (found.Size >= known.Size)
        {
            return false;
        }

        // Some taggers keep the time. Their files still end properly.
        return hasSameTime ? found.Ending != Ending.Whole : found.Ending == Ending.Ragged && known.Ending < Ending.Ragged;
    }

    private static Verdict CutShort(Checksum known, FileReading found)
    {
        var reason = "It is cut short: it ends before the point that its own header names.";
        if (found.Size == 0)
        {
            reason = "It is cut short: nothing is left of it.";
        }
        else if (found.Size < known.Size)
        {
            reason = $"It is cut short: {Formats.Size(known.Size - found.Size)} of its {Formats.Size(known.Size)} are missing.";
        }

        return new Verdict(Finding.Damaged, Damage.CutShort, reason);
    }
}
