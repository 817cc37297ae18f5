using System.Runtime.InteropServices;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>The parts of Linux's struct statx that Lada reads.</summary>
[StructLayout(LayoutKind.Explicit, Size = 256)]
internal struct FileStatus
{
    [FieldOffset(20)] public uint Owner;
    [FieldOffset(24)] public uint Group;
    [FieldOffset(28)] public ushort Mode;
    [FieldOffset(32)] public ulong Inode;
    [FieldOffset(40)] public long Size;
    [FieldOffset(112)] public long ModifiedSeconds;
    [FieldOffset(120)] public uint ModifiedNanoseconds;
    [FieldOffset(136)] public ulong Device;

    public readonly bool IsFile => (Mode & 0xF000) == 0x8000;

    public readonly bool IsFolder => (Mode & 0xF000) == 0x4000;

    public readonly bool IsLink => (Mode & 0xF000) == 0xA000;

    public readonly (ulong Device, ulong Inode) Identity => (Device, Inode);

    public readonly DateTime Modified => DateTime.UnixEpoch.AddTicks(
        (Math.Clamp(ModifiedSeconds, 0, uint.MaxValue) * TimeSpan.TicksPerSecond) + (ModifiedNanoseconds / 100));
}
