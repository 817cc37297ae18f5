-- What the subtitles of films and episodes say. All of it can be read from the archive again, so backups leave it out.

-- A file's own tracks and the files beside it are read apart, since the first means reading the whole film.
-- Either is read again when its stamp has changed.
CREATE VIEW dialogue_sources AS
SELECT id AS file_id, true AS is_embedded, size || ' ' || fingerprint AS stamp
FROM files WHERE state = 'present' AND streams LIKE '%"kind":2%' AND copy_height = 0
UNION ALL
SELECT id, false, extract(epoch FROM read_at)::text
FROM files WHERE state = 'present' AND contents LIKE '%"subtitles":[{%';

CREATE TABLE dialogue_readings (
    file_id text COLLATE "C" NOT NULL,
    is_embedded boolean NOT NULL,
    stamp text NOT NULL,
    PRIMARY KEY (file_id, is_embedded)
);

CREATE TABLE dialogue (
    file_id text COLLATE "C" NOT NULL,
    is_embedded boolean NOT NULL,
    language text NOT NULL,
    starts real[] NOT NULL,
    lines text[] NOT NULL,
    -- The same lines as a search compares them.
    words text NOT NULL,
    -- Each of those words once.
    vocabulary tsvector NOT NULL,
    FOREIGN KEY (file_id, is_embedded) REFERENCES dialogue_readings ON DELETE CASCADE
);
CREATE INDEX ON dialogue (file_id);
CREATE INDEX ON dialogue USING gin (vocabulary);
