-- Tracks and photos keep their ids. Their fingerprints are unknown until the next scan, which knows them by their paths.

-- PostgreSQL cannot read JSON with a zero character in it, which a tag can have.
WITH tracks AS (
    SELECT id, album_id, regexp_replace(content, '(?<!\\)((\\\\)*)(\\u0000)+', '\1', 'g')::json AS track FROM music_tracks
)
INSERT INTO files (id, item_id, library, state, path, folder, scan_item, size, modified_ticks, fingerprint, duration, parent, title)
SELECT id, id, 'music', 'present', path, substring(path FROM '^(.*)/'), substring(path FROM '[^/]*$'), 0, 0, 0,
    (track -> 'tags' ->> 'duration')::double precision, album_id, track ->> 'title'
FROM tracks, LATERAL (SELECT track ->> 'path') AS named (path);

INSERT INTO files (
    id, item_id, library, state, path, folder, scan_item, size, modified_ticks, fingerprint, duration, parent, title, width, height)
SELECT id, id, 'photos', 'present', folder || '/' || item, folder, item, size, 0, 0, coalesce(duration, 0), folder, item, width, height
FROM photos;

INSERT INTO items
SELECT id, CASE library WHEN 'music' THEN 'track' ELSE 'photo' END, library, parent, title, duration
FROM files WHERE library IN ('music', 'photos');

ALTER TABLE photos RENAME item TO name;
