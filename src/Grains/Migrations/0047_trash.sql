-- A row of files can now also have the state "deleted". It keeps that after the purge, so that no source fetches it again.
CREATE INDEX ON files (source) WHERE source IS NOT NULL;

-- What has been moved into a folder .lada-trash/ID. A row is written before any file moves.
CREATE TABLE trash (
    id text COLLATE "C" PRIMARY KEY,
    -- "kept"; "returning" while its files are on their way in or out, so that after a crash they are put back; "purging".
    state text COLLATE "C" NOT NULL,
    title text NOT NULL,
    reason text NOT NULL,
    -- The items that it was the files of. Empty for a damaged file that has been replaced, and for a channel's own files.
    items text[] NOT NULL,
    -- Where its files were, the main one first.
    paths text[] NOT NULL,
    size bigint NOT NULL,
    deleted_at timestamptz NOT NULL,
    purge_at timestamptz NOT NULL
);

-- What is needed to know a deleted video again in its channel's list.
CREATE TABLE deleted_videos (
    id text COLLATE "C" PRIMARY KEY,
    origin text,
    channel_id text COLLATE "C" NOT NULL,
    folder_channel text COLLATE "C",
    title text NOT NULL,
    duration double precision NOT NULL,
    published timestamptz
);

-- An admin has taken these out of the trash, so no retention rule deletes them again.
CREATE TABLE restored_items (
    item_id text COLLATE "C" PRIMARY KEY
);

-- It has a row once a whole scan has ended. No backup holds it, so that rules wait for a scan after a restore.
CREATE TABLE finished_scan (
    is_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_only_row)
);

INSERT INTO backup_tables (name) VALUES ('trash'), ('deleted_videos'), ('restored_items');
