-- What a video's subtitles say, line by line. Found again by a scan.
CREATE TABLE transcripts (
    video_id text COLLATE "C" NOT NULL REFERENCES videos ON DELETE CASCADE,
    language text NOT NULL,
    starts real[] NOT NULL,
    lines text[] NOT NULL,
    -- The same lines as a search compares them.
    words text NOT NULL
);
CREATE INDEX ON transcripts (video_id);
