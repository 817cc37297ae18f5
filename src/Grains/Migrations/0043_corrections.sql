-- What an admin has said about a work, which outweighs its files. Null leaves a fact as it was scanned.
CREATE TABLE corrections (
    -- The id of an item, or a library and one of its parents, as in "series:moor".
    work text COLLATE "C" PRIMARY KEY,
    title text,
    -- Those of the title.
    words tsvector,
    year integer,
    date date,
    season integer,
    episode integer,
    disc integer,
    track integer,
    plot text,
    collection text,
    -- 0 says that TMDB does not have it.
    tmdb_id integer,
    extra boolean,
    -- The item of the movie that it is an extra of.
    extra_of text COLLATE "C",
    -- An id in stored_pictures.
    poster text COLLATE "C"
);

-- What TMDB has said about a work, which only fills gaps.
CREATE TABLE fetched_facts (
    -- As in corrections. A season has "series:moor/2".
    work text COLLATE "C" PRIMARY KEY,
    -- A digest of what it was looked up by.
    asked text NOT NULL,
    -- JSON. Null if TMDB knows no such work.
    metadata text,
    -- Those of its title.
    words tsvector,
    -- Ids in stored_pictures.
    poster text COLLATE "C",
    backdrop text COLLATE "C",
    -- For a series, its revision when its episodes were last looked up.
    revision bigint,
    fetched_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON fetched_facts USING gin (words) WHERE words IS NOT NULL;

-- Pictures that lie in no library, as Lada writes nothing beside the user's files.
CREATE TABLE stored_pictures (
    id text COLLATE "C" PRIMARY KEY,
    content bytea NOT NULL
);
ALTER TABLE stored_pictures ALTER content SET STORAGE EXTERNAL;

ALTER TABLE files
    -- Set once an admin has chosen which files are its item. It is the file's part, or 0 for a whole version.
    ADD chosen_part integer,
    -- An admin has joined it to an item, whose other files give the name.
    ADD is_attached boolean NOT NULL DEFAULT false,
    -- The series that an admin has moved it to.
    ADD chosen_parent text COLLATE "C";
CREATE INDEX ON files (home) WHERE chosen_parent IS NOT NULL;

-- For a video whose row holds corrections: its title, title_key, published and sort_at as they were scanned.
ALTER TABLE videos ADD uncorrected jsonb;

INSERT INTO backup_tables (name, condition) VALUES
    ('corrections', 'true'), ('stored_pictures', 'id IN (SELECT poster FROM corrections)');
