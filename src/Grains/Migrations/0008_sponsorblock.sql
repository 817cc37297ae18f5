-- From sponsorTimes.csv. Unlogged: a crash empties it, and it is then rebuilt. Each import makes a table like it and swaps that in.
CREATE UNLOGGED TABLE sponsor_segments (
    start_time double precision NOT NULL,
    end_time double precision NOT NULL,
    video_duration double precision NOT NULL,
    -- Votes plus the submitter's reputation.
    score real NOT NULL,
    locked boolean NOT NULL,
    video_id text COLLATE "C" NOT NULL,
    category text COLLATE "C" NOT NULL
);

CREATE INDEX sponsor_segments_video ON sponsor_segments (video_id);

-- From the API. No import touches them.
CREATE TABLE fetched_sponsor_segments (LIKE sponsor_segments INCLUDING INDEXES);

-- The files of the last import, and how the archive's copy looked then; its stamp is 0 if there was none.
CREATE TABLE sponsor_source (
    paths text[] NOT NULL,
    archive_stamp bigint NOT NULL
);

INSERT INTO sponsor_source VALUES ('{}', 0);
