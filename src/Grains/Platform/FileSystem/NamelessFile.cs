using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Platform.FileSystem;

/// <summary>Hands a secret to another program. It is on no disk and in no process list, and goes when Lada does.</summary>
internal sealed class NamelessFile : IDisposable
{
    private readonly SafeFileHandle file;

    public NamelessFile(string text)
        : this(Encoding.UTF8.GetBytes(text))
    {
    }

    public NamelessFile(byte[] content)
    {
        var descriptor = Libc.MemoryFile(FileNames.ToBytes("lada"), Libc.MemoryFileCloseOnExec);
        file =
            descriptor >= 0
                ? new SafeFileHandle(descriptor, ownsHandle: true)
                : throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        RandomAccess.Write(file, content, 0);
    }

    public string Path => $"/proc/{Environment.ProcessId}/fd/{file.DangerousGetHandle()}";

    public void Dispose() => file.Dispose();
}
