-- Both are found again by a scan.
CREATE TABLE music_tracks (
    id text COLLATE "C" PRIMARY KEY,
    album_id text COLLATE "C" NOT NULL,
    words tsvector NOT NULL,
    -- JSON.
    content text NOT NULL
);

CREATE INDEX ON music_tracks (album_id);
CREATE INDEX ON music_tracks USING gin (words);

CREATE TABLE music_albums (
    id text COLLATE "C" PRIMARY KEY,
    artist_id text COLLATE "C" NOT NULL,
    -- The other artists of its tracks.
    guest_ids text[] NOT NULL,
    artist_rank text COLLATE "C" NOT NULL,
    title_rank text COLLATE "C" NOT NULL,
    year integer NOT NULL,
    added_at timestamptz NOT NULL,
    words tsvector NOT NULL,
    -- JSON.
    content text NOT NULL
);

CREATE INDEX ON music_albums (artist_id);
CREATE INDEX ON music_albums USING gin (guest_ids);
CREATE INDEX ON music_albums USING gin (words);
