ALTER TABLE downloads
    -- The sources that want it besides the one in the column "source", whose rules and logins it runs with.
    ADD COLUMN other_sources text[] NOT NULL DEFAULT '{}',
    -- The version of the program that its last attempt failed with. Null if no such program ran.
    ADD COLUMN program_version text;
CREATE INDEX ON downloads (id) WHERE other_sources <> '{}' AND state IN (0, 1, 3);
CREATE INDEX ON downloads (source, number) WHERE task = id;

-- A copy of what each source's grain knows, so that one statement can hand downloads to a source that is active.
CREATE TABLE paused_sources (
    source text COLLATE "C" PRIMARY KEY
);
INSERT INTO paused_sources SELECT DISTINCT source FROM downloads WHERE is_held AND source IS NOT NULL;

-- The downloads of one kind that have failed on a host with the same error, since the last one that worked.
CREATE TABLE download_streaks (
    host text COLLATE "C" NOT NULL,
    kind text NOT NULL,
    error text NOT NULL,
    downloads text[] NOT NULL,
    -- How often the host has been held for this streak.
    holds integer NOT NULL,
    PRIMARY KEY (host, kind)
);

-- The likely cause and the remedy, where they are known.
ALTER TABLE download_holds ADD COLUMN advice text;

ALTER TABLE source_notes
    -- A digest of the rules, the login and the cookies that the last check ran with.
    ADD COLUMN settings text,
    -- Some check has listed something, so an empty answer is a fault.
    ADD COLUMN had_entries boolean NOT NULL DEFAULT false;

INSERT INTO backup_tables (name) VALUES ('paused_sources'), ('download_streaks');
