-- One library takes the place of the catalogue. Its indexes are made once all files are in it.

-- Something that a person plays or looks at. No row is ever deleted.
CREATE TABLE items (
    id text COLLATE "C" NOT NULL,
    kind text COLLATE "C" NOT NULL,
    -- The name of the scanner that has found it.
    library text COLLATE "C" NOT NULL,
    -- The id of its series, channel or album, or the folder of its podcast or photo album. Movies and discs have the empty one.
    parent text COLLATE "C" NOT NULL,
    title text NOT NULL,
    -- 0 if unknown.
    duration double precision NOT NULL,
    -- The item that it has been taken for before, or whose place it has taken.
    origin text COLLATE "C",
    -- Set once it has turned out to be the same work as that item, which then answers for it.
    merged_into text COLLATE "C"
);

CREATE TABLE files (
    id text COLLATE "C" NOT NULL,
    item_id text COLLATE "C" NOT NULL,
    library text COLLATE "C" NOT NULL,
    -- "present"; "missing"; "replaced" if its item lives on in another file; "hidden" once an admin has forgotten its loss.
    state text COLLATE "C" NOT NULL,
    -- For a file that is not present, where it was last seen.
    path text COLLATE "C" NOT NULL,
    -- Its key in scanned_items.
    folder text COLLATE "C" NOT NULL,
    scan_item text COLLATE "C" NOT NULL,

    -- FileTraits explains these.
    size bigint NOT NULL,
    modified_ticks bigint NOT NULL,
    fingerprint bigint NOT NULL,
    middle_hash bigint NOT NULL DEFAULT 0,
    duration double precision NOT NULL,
    parent text COLLATE "C" NOT NULL DEFAULT '',
    slot text COLLATE "C" NOT NULL DEFAULT '',
    variant text COLLATE "C",
    edition text COLLATE "C" NOT NULL DEFAULT '',
    part integer NOT NULL DEFAULT 0,
    home text COLLATE "C",
    title text NOT NULL DEFAULT '',

    -- When it became a file of its item.
    joined_at timestamptz NOT NULL DEFAULT 'epoch',
    -- When a scan last read it.
    read_at timestamptz NOT NULL DEFAULT now(),
    -- False for the user's own files, and for all whose maker is unknown.
    is_made_by_lada boolean NOT NULL DEFAULT false,
    -- The source that Lada has made it for; null for a single download.
    source text COLLATE "C",
    -- Null until it is known.
    sha256 text,

    width integer NOT NULL DEFAULT 0,
    height integer NOT NULL DEFAULT 0,
    -- JSON. Null until its header has been read.
    streams text,
    chapters text,
    -- JSON: what lies beside it, and what its feature has read from its name or tags.
    contents text NOT NULL DEFAULT '{"audio_languages":[],"subtitles":[]}',
    reading text NOT NULL DEFAULT '{}',

    -- These choose among a video's files. The copy's height is 1080 for "ID.1080p.mkv", and 0 for the video itself.
    audio_only boolean NOT NULL DEFAULT false,
    copy_height integer NOT NULL DEFAULT 0,
    broken boolean NOT NULL DEFAULT false,
    picture text,
    picture_stamp text NOT NULL DEFAULT ''
);

-- A download that has been put into the archive, until a scan has given it a row in files.
CREATE TABLE made_files (
    path text COLLATE "C" PRIMARY KEY,
    fingerprint bigint NOT NULL,
    source text COLLATE "C"
);

-- Raised with each change to a parent's files, so that only the grains which show them read them again.
CREATE TABLE parent_revisions (
    library text COLLATE "C" NOT NULL,
    parent text COLLATE "C" NOT NULL,
    revision bigint NOT NULL,
    PRIMARY KEY (library, parent)
);

-- Where a parent's files went last. Once it has none left, its address leads there.
CREATE TABLE parent_moves (
    library text COLLATE "C" NOT NULL,
    parent text COLLATE "C" NOT NULL,
    moved_to text COLLATE "C" NOT NULL,
    PRIMARY KEY (library, parent)
);

INSERT INTO files (
    id, item_id, library, state, path, folder, scan_item, size, modified_ticks, fingerprint, duration, parent, slot, part, home,
    title, width, height, contents, reading)
SELECT id, work, shelf, CASE WHEN missing THEN 'missing' ELSE 'present' END, path, folder, item,
    (contents::json ->> 'size')::bigint, modified_ticks, fingerprint, duration, collection, slot,
    coalesce((reading::json ->> 'part')::integer, 0), home,
    coalesce(reading::json ->> 'title', reading::json -> 'name' ->> 'title', substring(path FROM '([^/]*)\.[^.]*$'), ''),
    (contents::json ->> 'width')::integer, (contents::json ->> 'height')::integer, contents, reading
FROM catalogue;

INSERT INTO items
SELECT DISTINCT ON (item_id) item_id,
    CASE library WHEN 'series' THEN 'episode' WHEN 'lectures' THEN 'lecture' WHEN 'movies' THEN 'movie' WHEN 'dvd' THEN 'disc'
        ELSE 'podcastEpisode' END,
    library, parent, title, duration
FROM files ORDER BY item_id, state <> 'present', part, path;

DROP TABLE catalogue, catalogue_revision;
DELETE FROM backup_tables WHERE name = 'catalogue';
INSERT INTO backup_tables (name) VALUES ('items'), ('made_files'), ('parent_moves');

-- Files count as missing until a scan has seen them, since it notices only the loss of what it has seen itself.
INSERT INTO backup_tables VALUES ('files', 'true', $$UPDATE files SET state = 'missing' WHERE state = 'present'$$);

-- A series' name key holds only letters and digits. Its variant holds what else tells it from a namesake, such as "[UK]".
-- That is null until a scan has read the name again.
ALTER TABLE series ADD variant text COLLATE "C", ADD qualifier text, ADD copied_from text COLLATE "C";
ALTER TABLE series DROP CONSTRAINT series_name_key_key, ADD UNIQUE (name_key, variant);
