using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Jobs.Transfers;

/// <summary>Fetches one file into a work folder, carrying on where the last attempt stopped if the file is still the same.</summary>
internal sealed class HttpTransfer(OutboundHttp http, TimeProvider time)
{
    private const string PartName = "content.part";
    private const string NoteName = "edition.json";
    private const int BufferSize = 1 << 19;
    private const int BytesPerWriteBack = 8 << 20;

    // With no validator, the end of what is there is fetched again and compared.
    private const int Overlap = 1 << 16;

    // An answer with no length may be a radio stream, which never ends.
    private const long LargestWithoutLength = 20_000_000_000;

    public static bool IsUnderWayIn(WorkFolder folder) => File.Exists(folder[PartName]);

    /// <summary>Also works out the file's <see cref="Attempt.Checksum"/> from the bytes as they arrive.</summary>
    /// <returns>The path of the whole file.</returns>
    public async Task<string> FetchAsync(Attempt attempt, Uri url, WorkFolder folder)
    {
        attempt.WantsChecksum = true;
        return (await FetchIfChangedAsync(attempt, url, folder, have: null)).Path!;
    }

    /// <param name="have">With no validator it is a file of unknown origin, which stays if it is as long and no older.</param>
    /// <returns>No path if what is there is the server's edition.</returns>
    public async Task<(string? Path, Edition Edition)> FetchIfChangedAsync(Attempt attempt, Uri url, WorkFolder folder, Edition? have)
    {
        using var file = File.OpenHandle(folder[PartName], FileMode.OpenOrCreate, FileAccess.ReadWrite);
        attempt.Disks?.Holding(folder.Path).OpenFiles.Add(file);
        var known = folder.Read(NoteName) is { } note ? Sql.FromJson<Edition>(note) : null;
        if (known is null || !await TryResumeAsync(attempt, url, file, known))
        {
            using var answer = await http.SendAsync(url, attempt.FetchContext, AskIfChanged, attempt.Cancel);
            if (have?.Validator is not null && answer.StatusCode == HttpStatusCode.NotModified)
            {
                return (null, have);
            }

            var offered = Edition.Of(answer);
            if (answer.IsSuccessStatusCode && have?.IsAsGoodAs(offered) == true)
            {
                return (null, offered);
            }

            await BeginAsync(attempt, answer, file);
        }

        return (folder[PartName], Sql.FromJson<Edition>(folder.Read(NoteName)!));

        void AskIfChanged(HttpRequestMessage request)
        {
            Plain(request);
            if (have?.Validator is { } validator)
            {
                request.Headers.TryAddWithoutValidation(validator.StartsWith('"') ? "If-None-Match" : "If-Modified-Since", validator);
            }
        }
    }

    private static void Plain(HttpRequestMessage request) => request.Headers.AcceptEncoding.ParseAdd("identity");

    /// <returns>False if what is there is of no use.</returns>
    private async Task<bool> TryResumeAsync(Attempt attempt, Uri url, SafeFileHandle file, Edition known)
    {
        var have = RandomAccess.GetLength(file);
        if (have == 0 || have >= known.Length)
        {
            return have == known.Length;
        }

        var from = known.Validator is null ? Math.Max(0, have - Overlap) : have;
        using var answer = await http.SendAsync(url, attempt.FetchContext, AskForTheRest, attempt.Cancel);
        if (answer.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
        {
            return false;
        }

        if (answer.StatusCode != HttpStatusCode.PartialContent)
        {
            await BeginAsync(attempt, answer, file);
            return true;
        }

        // Some servers ignore If-Range.
        var range = answer.Content.Headers.ContentRange;
        var edition = Edition.Of(answer);
        var isSame = (edition.Validator ?? known.Validator) == known.Validator && (known.Length ?? edition.Length) == edition.Length;
        if (!isSame || range?.From is not { } start || start > from)
        {
            return false;
        }

        attempt.Log($"Resuming at byte {have:N0}.");
        return await CopyAsync(attempt, answer, file, start, edition.Length);

        void AskForTheRest(HttpRequestMessage request)
        {
            Plain(request);
            request.Headers.Range = new RangeHeaderValue(from, null);
            request.Headers.IfRange = known.Validator is null ? null : RangeConditionHeaderValue.Parse(known.Validator);
        }
    }

    private async Task BeginAsync(Attempt attempt, HttpResponseMessage answer, SafeFileHandle file)
    {
        HttpStatuses.EnsureSuccess(answer, time.GetUtcNow());
        if (answer.StatusCode == HttpStatusCode.NoContent || answer.Content.Headers.ContentRange?.From > 0)
        {
            throw new FetchException(FailureKind.Unexplained, $"The server answered {(int)answer.StatusCode} in place of the file.");
        }

        // In this order, so that the note never describes another edition's bytes.
        var edition = Edition.Of(answer);
        RandomAccess.SetLength(file, 0);
        attempt.Folder!.Write(NoteName, Sql.ToJson(edition));
        await CopyAsync(attempt, answer, file, position: 0, edition.Length);
    }

    /// <returns>False if the bytes that came again differ from those that are there.</returns>
    private async Task<bool> CopyAsync(Attempt attempt, HttpResponseMessage answer, SafeFileHandle file, long position, long? length)
    {
        var have = RandomAccess.GetLength(file);
        var writtenBack = have;
        var differs = false;

        // A download that resumes is hashed once it is whole.
        using var hash = attempt.WantsChecksum && have == 0 ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
        attempt.Checksum = null;
        attempt.Step = "Downloading";
        attempt.Progress = (have, length ?? 0);
        attempt.RequireRoom(Math.Max(0, (length ?? 0) - have));
        try
        {
            var buffer = new byte[BufferSize];
            await http.CopyAsync(
                answer,
                isPacked: false,
                () => buffer.AsMemory(0, attempt.ChunkOf(BufferSize)),
                WriteAsync,
                attempt.Cancel);
        }
        catch (FetchException) when (differs)
        {
            return false;
        }

        if (length is not null && position != length)
        {
            throw new FetchException(FailureKind.Transient, $"The transfer ended at byte {position:N0} of {length:N0}.");
        }

        attempt.Checksum = hash is null ? null : Convert.ToHexStringLower(hash.GetCurrentHash());
        return true;

        async ValueTask WriteAsync(ReadOnlyMemory<byte> chunk)
        {
            var repeated = (int)Math.Clamp(have - position, 0, chunk.Length);
            differs = repeated > 0 && !Disk.Read(file, new byte[repeated], position).SequenceEqual(chunk.Span[..repeated]);
            if (differs || position + chunk.Length > (length ?? LargestWithoutLength))
            {
                throw new FetchException(FailureKind.Permanent, "The server sends more than it has announced, or a stream with no end.");
            }

            var hashing = hash is null ? Task.CompletedTask : Task.Run(() => hash.AppendData(chunk.Span));
            try
            {
                RandomAccess.Write(file, chunk.Span, position);
            }
            finally
            {
                await hashing;
            }

            position += chunk.Length;
            attempt.Progress = (Math.Max(position, have), length ?? 0);
            if (position - writtenBack >= BytesPerWriteBack)
            {
                // The disk works alongside the network, and the flush at the end has little left to do.
                _ = Libc.SyncRange((int)file.DangerousGetHandle(), writtenBack, position - writtenBack, Libc.BeginWriting);
                writtenBack = position;
            }

            await attempt.MeterAsync(chunk.Length);
        }
    }
}
