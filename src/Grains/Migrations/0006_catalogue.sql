-- The files of series, movies and discs. A scan finds all of it again but the ids of files that have been renamed.
CREATE TABLE catalogue (
    id text COLLATE "C" PRIMARY KEY,
    shelf text COLLATE "C" NOT NULL,
    -- A series' id; empty on a shelf with no collections.
    collection text COLLATE "C" NOT NULL,
    -- What progress and tags are stored under. The versions and parts of one episode or movie share it.
    work text COLLATE "C" NOT NULL,
    -- Which episode or movie its name says it is.
    slot text COLLATE "C" NOT NULL,
    folder text COLLATE "C" NOT NULL,
    item text COLLATE "C" NOT NULL,
    path text COLLATE "C" NOT NULL,
    -- The folder whose picture is its poster.
    home text COLLATE "C",
    fingerprint bigint NOT NULL,
    modified_ticks bigint NOT NULL,
    duration double precision NOT NULL,
    missing boolean NOT NULL,
    -- JSON: what the file holds, and what its shelf has read from its name.
    contents text NOT NULL,
    reading text NOT NULL
);

CREATE INDEX ON catalogue (shelf, collection);
CREATE INDEX ON catalogue (folder, item);
CREATE INDEX ON catalogue (work);
CREATE INDEX ON catalogue (fingerprint);

CREATE TABLE folder_pictures (
    folder text COLLATE "C" PRIMARY KEY,
    path text COLLATE "C" NOT NULL,
    stamp text NOT NULL
);

-- Raised by every transaction that changes the tables above, so that grains know when to read them again.
CREATE TABLE catalogue_revision (
    revision bigint NOT NULL
);

INSERT INTO catalogue_revision VALUES (0);
