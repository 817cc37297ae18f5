-- The next three are found again by a scan, from each folder's feed.info.json and pictures. The recordings are in the catalogue.
CREATE TABLE podcasts (
    folder text COLLATE "C" PRIMARY KEY,
    sources text[] NOT NULL,
    addresses text[] NOT NULL,
    -- JSON
    head text NOT NULL
);

CREATE TABLE podcast_entries (
    folder text COLLATE "C" NOT NULL,
    id text COLLATE "C" NOT NULL,
    -- JSON, without the notes.
    entry text NOT NULL,
    notes text,
    words tsvector NOT NULL,
    PRIMARY KEY (folder, id)
);

CREATE INDEX ON podcast_entries USING gin (words);

CREATE TABLE podcast_pictures (
    folder text COLLATE "C" PRIMARY KEY,
    names text[] NOT NULL
);

CREATE INDEX ON catalogue USING gin (((reading::json ->> 'words')::tsvector)) WHERE shelf IN ('podcasts', 'radio');

-- The video whose sponsor segments an episode takes. The video is null where none was found, or an admin has said so.
CREATE TABLE episode_videos (
    episode text COLLATE "C" PRIMARY KEY,
    channel text,
    video text COLLATE "C",
    title text,
    -- 0 if unknown.
    duration double precision NOT NULL,
    is_corrected boolean NOT NULL,
    -- The video by whose segments Lada has cut a copy.
    cut_for text COLLATE "C"
);

-- A channel's videos, so that a long backlog does not list them once for each episode.
CREATE UNLOGGED TABLE channel_listings (
    channel text PRIMARY KEY,
    videos text NOT NULL,
    listed_at timestamptz NOT NULL
);
