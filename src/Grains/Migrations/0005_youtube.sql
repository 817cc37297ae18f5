-- Everything here is found again by a scan. "Described" means that an info.json is the source.
-- An unknown duration, view count or size is 0, so that one index serves both directions of a sort.

CREATE TABLE channels (
    id text COLLATE "C" PRIMARY KEY,
    title text NOT NULL,
    title_key text COLLATE "C" NOT NULL,
    words tsvector NOT NULL,
    description text,
    handle text,
    followers bigint,
    avatar text,
    avatar_stamp text,
    banner text,
    banner_stamp text,
    -- Where the channel's own info.json is, if it has one.
    folder text COLLATE "C",
    item text COLLATE "C",
    -- The date of the video that gave the title; a renamed channel goes by its latest name.
    titled_at timestamptz,
    video_count integer NOT NULL DEFAULT 0,
    duration double precision NOT NULL DEFAULT 0,
    newest_at timestamptz
);
CREATE INDEX ON channels (folder, item);
CREATE INDEX ON channels (title_key, id);
CREATE INDEX ON channels (newest_at DESC NULLS LAST, id);
CREATE INDEX ON channels USING gin (words) WITH (fastupdate = off);

-- Narrow, so that lists stay in memory.
CREATE TABLE videos (
    id text COLLATE "C" PRIMARY KEY,
    -- Its name in word_postings and in the indexes; new each time that its words are written.
    number serial,
    origin text,
    described boolean NOT NULL,
    channel_id text COLLATE "C" NOT NULL,
    title text NOT NULL,
    title_key text COLLATE "C" NOT NULL,
    published timestamptz,
    sort_at timestamptz NOT NULL,
    added_at timestamptz NOT NULL,
    duration double precision NOT NULL,
    views bigint NOT NULL,
    -- A hash of its file's size and first bytes, by which the file is known again under another name.
    fingerprint bigint NOT NULL,
    -- The rest follows from video_files, and stays as it was when the last file goes.
    missing boolean NOT NULL,
    play_path text NOT NULL,
    width integer NOT NULL,
    height integer NOT NULL,
    audio_only boolean NOT NULL,
    picture_stamp text NOT NULL
);
CREATE INDEX ON videos (number);
CREATE INDEX ON videos (sort_at, number);
CREATE INDEX ON videos (added_at, number);
CREATE INDEX ON videos (views, number);
CREATE INDEX ON videos (duration, number);
CREATE INDEX ON videos (title_key, number);
CREATE INDEX ON videos (channel_id, sort_at, number) INCLUDE (duration);
CREATE INDEX ON videos (channel_id) WHERE NOT described;
CREATE INDEX ON videos (play_path) WHERE missing;

-- Raised by every transaction that adds, changes or removes videos, so that silos know when to drop what they remember.
CREATE TABLE video_revision (
    revision bigint NOT NULL
);
INSERT INTO video_revision VALUES (0);

CREATE TABLE video_details (
    id text COLLATE "C" PRIMARY KEY,
    details text NOT NULL
);

CREATE TABLE video_files (
    folder text COLLATE "C" NOT NULL,
    item text COLLATE "C" NOT NULL,
    path text COLLATE "C" NOT NULL,
    video_id text COLLATE "C" NOT NULL,
    size bigint NOT NULL,
    width integer NOT NULL,
    height integer NOT NULL,
    audio_only boolean NOT NULL,
    -- 1080 for "ID.1080p.mkv"; 0 for the video itself.
    copy_height integer NOT NULL,
    broken boolean NOT NULL,
    picture text,
    picture_stamp text NOT NULL
);
CREATE INDEX ON video_files (folder, item);
CREATE INDEX ON video_files (video_id);

CREATE TABLE playlists (
    id text COLLATE "C" PRIMARY KEY,
    title text NOT NULL,
    title_key text COLLATE "C" NOT NULL,
    words tsvector NOT NULL,
    description text,
    channel_id text COLLATE "C",
    channel_title text,
    folder text COLLATE "C",
    item text COLLATE "C"
);
CREATE INDEX ON playlists (folder, item);
CREATE INDEX ON playlists (title_key, id);
CREATE INDEX ON playlists (channel_id);
CREATE INDEX ON playlists USING gin (words) WITH (fastupdate = off);

-- An entry can name a video that is not in the archive. "Listed" ones come from the playlist's own info.json.
CREATE TABLE playlist_entries (
    playlist_id text COLLATE "C" NOT NULL REFERENCES playlists ON DELETE CASCADE,
    video_id text COLLATE "C" NOT NULL,
    position integer NOT NULL,
    listed boolean NOT NULL,
    PRIMARY KEY (playlist_id, video_id)
);
CREATE INDEX ON playlist_entries (video_id);
