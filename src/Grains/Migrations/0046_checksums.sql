-- What each file should hold. It goes by path, as one file can be several tracks, and a ZIM file or a disc's piece is no item.
CREATE TABLE checksums (
    path text COLLATE "C" PRIMARY KEY,
    -- What follows the file through a move, such as its id in the table files.
    identity text COLLATE "C",
    -- False while the library does not have the file. The row stays, as the file may come back.
    is_listed boolean NOT NULL DEFAULT true,
    -- The size and time that the library last gave. When they change, the file is due to be read.
    listed_size bigint NOT NULL,
    listed_ticks bigint NOT NULL,
    is_due boolean NOT NULL DEFAULT true,

    -- The file as it was when it was last whole. The checksum is null until then.
    sha256 text COLLATE "C",
    size bigint NOT NULL DEFAULT 0,
    modified_ticks bigint NOT NULL DEFAULT 0,
    -- 0 unknown, 1 whole, 2 ragged, 3 cut
    ending integer NOT NULL DEFAULT 0,
    -- Equal for the links of one file, which waste no space.
    inode text COLLATE "C",
    read_at timestamptz,

    -- How Lada has made these bytes, which a scan forgets once they are damaged. The settings can hold logins.
    is_made_by_lada boolean NOT NULL DEFAULT false,
    source text COLLATE "C",
    job_kind text,
    own_settings text,

    -- 0 none, 1 other bytes, 2 cut short, 3 unreadable
    damage integer NOT NULL DEFAULT 0,
    reason text,
    -- JSON: what was read in place of the whole file.
    found text,
    damaged_at timestamptz,
    -- The webhook has yet to hear of it.
    is_unreported boolean NOT NULL DEFAULT false
);
CREATE INDEX ON checksums (path) WHERE damage <> 0;
CREATE INDEX ON checksums (path) WHERE is_due AND is_listed;

-- A digest of the library as it was when the table above last took its paths.
CREATE TABLE checksum_listing (
    is_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_only_row),
    digest text NOT NULL
);

-- What the last check of a backup copy has found wrong there.
CREATE TABLE copy_problems (
    path text COLLATE "C" PRIMARY KEY,
    reason text NOT NULL
);

-- No release has filled it.
ALTER TABLE files DROP sha256;

INSERT INTO backup_tables (name) VALUES ('checksums');
