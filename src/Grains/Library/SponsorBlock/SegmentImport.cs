using Dapper;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Library.SponsorBlock;

/// <summary>Streams files into a new table and swaps that in. It is one transaction: until it ends, the old segments serve.</summary>
internal sealed class SegmentImport(NpgsqlConnection database, Action<double, string> report)
{
    private const int RowsPerReport = 20_000;
    private const double ShareOfReading = 0.85;

    private long kept;
    private long unused;
    private long bad;
    private string? firstBad;

    /// <exception cref="InvalidDataException">A file cannot be used; nothing has changed.</exception>
    public async Task<string> RunAsync(IReadOnlyList<string> paths, long archiveStamp, CancellationToken cancel)
    {
        await using var transaction = await database.BeginTransactionAsync(cancel);
        await database.ExecuteAsync("CREATE UNLOGGED TABLE next_sponsor_segments (LIKE sponsor_segments)");
        foreach (var (i, path) in paths.Index())
        {
            // Reading blocks, and for a minute or more, so it gets a thread of its own.
            await Task.Factory.StartNew(
                () => Copy(path, fraction => (i + fraction) / paths.Count * ShareOfReading, cancel),
                cancel,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }

        report(ShareOfReading, $"Indexing {Prose.Count(kept, "segment")}");
        await database.ExecuteAsync(new CommandDefinition(
            """
            CREATE INDEX next_sponsor_segments_video ON next_sponsor_segments (video_id);
            ANALYZE next_sponsor_segments (video_id, category);
            UPDATE sponsor_source SET paths = @paths, archive_stamp = @archiveStamp;
            DROP TABLE sponsor_segments;
            ALTER TABLE next_sponsor_segments RENAME TO sponsor_segments;
            ALTER INDEX next_sponsor_segments_video RENAME TO sponsor_segments_video
            """,
            new { paths = paths.ToArray(), archiveStamp },
            cancellationToken: cancel));
        await transaction.CommitAsync(cancel);
        return $"Imported {Prose.Count(kept, "SponsorBlock segment")}; skipped {Prose.Count(bad, "bad row")}"
            + (firstBad is null ? "" : $", the first {firstBad}")
            + (unused == 0 ? "" : $"; left out {unused:N0} that are hidden, voted down or not for skipping");
    }

    private void Copy(string path, Func<double, double> progress, CancellationToken cancel)
    {
        var name = FileNames.Display(Path.GetFileName(path));
        try
        {
            using var file = new FileStream(Disk.OpenRead(path), FileAccess.Read, bufferSize: 0);
            var csv = new SponsorCsv(TextFiles.OpenLarge(file));
            var keptBefore = kept;
            using var rows = database.BeginBinaryImport("COPY next_sponsor_segments FROM STDIN (FORMAT BINARY)");
            foreach (var segment in csv.Read())
            {
                Write(rows, segment);
                if (++kept % RowsPerReport == 0)
                {
                    cancel.ThrowIfCancellationRequested();
                    report(progress((double)file.Position / file.Length), $"Read {Prose.Count(kept, "SponsorBlock segment")}");
                }
            }

            if (kept == keptBefore && (csv.UnusedRows == 0 || csv.BadRows > 0))
            {
                throw new InvalidDataException(
                    csv.BadRows == 0 ? "it has no rows"
                    : csv.UnusedRows == 0 ? $"all its rows are bad, from line {csv.FirstBadLine:N0} on"
                    : $"it has no segment to skip, and bad rows from line {csv.FirstBadLine:N0} on");
            }

            rows.Complete();
            (unused, bad) = (unused + csv.UnusedRows, bad + csv.BadRows);
            firstBad ??= csv.BadRows > 0 ? $"on line {csv.FirstBadLine:N0} of {name}" : null;
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            throw new InvalidDataException($"{name} cannot be imported: {failure.Message}. The segments stay as they were.");
        }
    }

    private static void Write(NpgsqlBinaryImporter rows, Segment segment)
    {
        rows.StartRow();
        rows.Write(segment.StartTime);
        rows.Write(segment.EndTime);
        rows.Write(segment.VideoDuration);
        rows.Write(segment.Score);
        rows.Write(segment.Locked);
        rows.Write(segment.VideoId);
        rows.Write(segment.Category);
    }
}
