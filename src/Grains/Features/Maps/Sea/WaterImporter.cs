using System.Buffers.Binary;
using System.IO.Compression;
using Lada.Grains.Features.Maps.Data;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Imports;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shp;

namespace Lada.Grains.Features.Maps.Sea;

/// <summary>OpenStreetMap's ready-made water polygons. Within their bounds they are the sea, whatever extract is imported.</summary>
internal sealed class WaterImporter(DatabaseAddress database, Atlas atlas, CacheFolder cache) : IImporter
{
    private const string Finish =
        """
        DROP SCHEMA IF EXISTS osm_water_next CASCADE;
        CREATE SCHEMA osm_water_next;
        CREATE TABLE osm_water_next.sea AS
        SELECT row_number() OVER () AS id, geom, ST_Simplify(geom, @tolerance, true) AS coarse
        FROM (SELECT ST_GeomFromWKB(shape, 3857) AS geom FROM shapes_read) shapes;
        CREATE INDEX ON osm_water_next.sea USING gist (geom);
        CREATE TABLE osm_water_next.about AS
        SELECT @edition AS edition, ST_SetSRID(ST_Extent(geom)::geometry, 3857) AS bounds FROM osm_water_next.sea;
        ANALYZE osm_water_next.sea
        """;

    public string Kind => "osm-water";

    public Lane Lane => Lane.Cpu;

    public string Resource => MapSession.LockName;

    public async Task<string> ImportAsync(IReadOnlyList<string> paths, Attempt attempt)
    {
        await using var session = await MapSession.OpenAsync(database, MapSession.Live, attempt.Cancel);
        await PostGis.EnsureAsync(session.Connection);
        await session.ExecuteAsync("BEGIN; CREATE TEMPORARY TABLE shapes_read (shape bytea) ON COMMIT DROP");
        ulong count;
        await using (var copy = await session.Connection.BeginBinaryImportAsync(
            "COPY shapes_read FROM STDIN (FORMAT BINARY)", attempt.Cancel))
        {
            foreach (var path in paths)
            {
                await using var file = Open(path);
                foreach (var polygon in Read(path, file))
                {
                    attempt.Report(0.7 * file.Position / file.Length, $"Reading {Path.GetFileName(path)}");
                    await copy.WriteRowAsync(attempt.Cancel, polygon.AsBinary());
                }
            }

            count = await copy.CompleteAsync(attempt.Cancel);
        }

        if (count == 0)
        {
            throw new InvalidDataException($"{paths[0]} holds no polygons.");
        }

        attempt.Report(0.7, "Generalising for low zooms");
        await session.ExecuteAsync(Finish, new { edition = Atlas.NewEdition(), tolerance = Mercator.PixelWidth(Coast.CellZoom) * 0.4 });
        await session.ExecuteAsync("COMMIT");
        await session.PutInPlaceAsync("osm_water_next", "osm_water", atlas);
        return $"Imported {Prose.Count((long)count, "water polygon")}";
    }

    private FileStream Open(string path)
    {
        var file = new FileStream(Disk.OpenRead(path), FileAccess.Read);
        var isZip = file.ReadByte() == 'P';
        file.Position = 0;
        if (!isZip)
        {
            return file;
        }

        using (file)
        using (var zip = Explained(path, () => new ZipArchive(file)))
        {
            var entry = zip.Entries.Where(entry => entry.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase))
                .MaxBy(entry => entry.Length)
                ?? throw new InvalidDataException($"{path} holds no .shp file.");
            var unpacked = ScratchFile.In(cache);
            using var content = entry.Open();
            content.CopyTo(unpacked);
            unpacked.Position = 0;
            return unpacked;
        }
    }

    private static IEnumerable<Geometry> Read(string path, FileStream file)
    {
        // The header states the length in 16-bit words. The reader would take a file that is cut short for a whole one.
        var header = new byte[28];
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        var reader = Explained(path, () =>
            BinaryPrimitives.ReadInt32BigEndian(header) != 9994
                || BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(24)) * 2L != file.Length
                ? throw new InvalidDataException()
                : Shp.OpenRead(file));
        var isInDegrees = new Envelope(-181, 181, -91, 91).Contains(reader.BoundingBox);
        while (Explained(path, reader.Read))
        {
            if (reader.Geometry is IPolygonal and Geometry { IsEmpty: false } polygon)
            {
                if (isInDegrees)
                {
                    polygon.Apply(new FromDegrees());
                }

                yield return polygon;
            }
        }
    }

    private static T Explained<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is InvalidDataException or ShapefileException or EndOfStreamException or ArgumentException)
        {
            throw new InvalidDataException($"{path} is no shapefile (.shp, or a .zip with one), or is cut short or damaged.");
        }
    }

    private sealed class FromDegrees : IEntireCoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq)
        {
            for (var i = 0; i < seq.Count; i++)
            {
                seq.SetX(i, Mercator.X(seq.GetX(i)));
                seq.SetY(i, Mercator.Y(seq.GetY(i)));
            }
        }
    }
}
