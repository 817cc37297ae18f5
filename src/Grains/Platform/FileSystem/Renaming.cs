using System.Runtime.InteropServices;

namespace Lada.Grains.Platform.FileSystem;

internal enum RenameResult
{
    Done,
    NameTaken,

    /// <summary>The two names lie on different disks, where File.Move would copy straight to the new name.</summary>
    OtherDisk,
}

/// <summary>Gives a file another name in one step.</summary>
internal static class Renaming
{
    public static RenameResult Replacing(string from, string to) =>
        Libc.Rename(FileNames.ToBytes(from), FileNames.ToBytes(to)) == 0 ? RenameResult.Done : FailureOfLastCall(to);

    /// <summary>Never replaces a file, not even one that appears at this very moment.</summary>
    public static RenameResult WithoutReplacing(string from, string to)
    {
        var source = FileNames.ToBytes(from);
        var target = FileNames.ToBytes(to);
        if (Libc.Rename(Libc.CurrentFolder, source, Libc.CurrentFolder, target, Libc.NoReplace) == 0)
        {
            return RenameResult.Done;
        }

        return IsUnsupported() ? ByHardLink(from, to) : FailureOfLastCall(to);
    }

    /// <summary>For file systems without RENAME_NOREPLACE, such as NFS. A link also fails if its name is taken.</summary>
    public static RenameResult ByHardLink(string from, string to)
    {
        if (Libc.HardLink(FileNames.ToBytes(from), FileNames.ToBytes(to)) == 0)
        {
            DiskEdits.DeleteFile(from);
            return RenameResult.Done;
        }

        if (!IsUnsupported())
        {
            return FailureOfLastCall(to);
        }

        // Some FUSE file systems have no links either. There, all that can be done is to look right before the rename.
        return Disk.StatName(to) is not null ? RenameResult.NameTaken : Replacing(from, to);
    }

    private static bool IsUnsupported() =>
        Marshal.GetLastPInvokeError() is Libc.NotPermitted or Libc.InvalidArgument or Libc.NoSuchCall or Libc.NotSupported;

    private static RenameResult FailureOfLastCall(string to)
    {
        var error = Marshal.GetLastPInvokeError();
        return error switch
        {
            Libc.AlreadyExists => RenameResult.NameTaken,
            Libc.OtherDevice => RenameResult.OtherDisk,
            _ => throw new IOException($"{to} cannot be written: {Marshal.GetPInvokeErrorMessage(error)}.", error),
        };
    }
}
