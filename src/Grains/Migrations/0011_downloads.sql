-- A download's state and its place in the queue are one row, so that the two cannot disagree.
CREATE TABLE downloads (
    -- A hash of what is wanted, so that asking twice gives one row.
    id text COLLATE "C" PRIMARY KEY,
    number bigserial,
    kind text NOT NULL,
    title text NOT NULL,
    host text COLLATE "C" NOT NULL,
    -- JSON. Both can hold logins, and are never shown.
    arguments text NOT NULL,
    single_order text,
    source text COLLATE "C",
    -- The download that ends only when this one has: a sync, or itself. Null if none waits for it.
    task text COLLATE "C",
    priority integer NOT NULL,
    -- 0 a transfer, 1 a lookup, 2 an extra
    weight integer NOT NULL,
    -- 0 queued, 1 running, 2 done, 3 failed, 4 cancelled
    state integer NOT NULL DEFAULT 0,
    -- Its source is paused.
    is_held boolean NOT NULL DEFAULT false,
    due_at timestamptz NOT NULL,
    -- Raised by each attempt and each interruption. An attempt writes only while the number is its own.
    claim integer NOT NULL DEFAULT 0,
    failures integer NOT NULL DEFAULT 0,
    doubts integer NOT NULL DEFAULT 0,
    done_bytes bigint NOT NULL DEFAULT 0,
    total_bytes bigint NOT NULL DEFAULT 0,
    -- The free space that its last attempt lacked.
    needed_bytes bigint NOT NULL DEFAULT 0,
    speed double precision NOT NULL DEFAULT 0,
    has_fetched boolean NOT NULL DEFAULT false,
    summary text,
    error text,
    log text,
    -- The webhook has yet to hear of its error.
    is_unreported boolean NOT NULL DEFAULT false,
    created_at timestamptz NOT NULL DEFAULT now(),
    ended_at timestamptz
);
CREATE INDEX ON downloads (priority DESC, number) INCLUDE (id, weight, host, due_at, is_held) WHERE state = 0;
CREATE INDEX ON downloads (state, ended_at);
CREATE INDEX ON downloads (task, ended_at);
CREATE INDEX ON downloads (task, number) WHERE error IS NOT NULL AND state IN (0, 3) AND weight < 2;
CREATE INDEX ON downloads (source);
CREATE INDEX ON downloads (number) WHERE weight < 2;
CREATE INDEX ON downloads (id) WHERE is_unreported;

-- The rows of downloads, counted, so that a page costs the same however long the queue is.
CREATE TABLE download_tallies (
    -- The task that has started them; empty for tasks themselves, and where none waits.
    family text COLLATE "C" NOT NULL,
    state integer NOT NULL,
    weight integer NOT NULL,
    has_fetched boolean NOT NULL,
    has_error boolean NOT NULL,
    count integer NOT NULL,
    PRIMARY KEY (family, state, weight, has_fetched, has_error)
);
CREATE INDEX ON download_tallies (state);
CREATE INDEX ON download_tallies (family) WHERE count = 0;

CREATE FUNCTION tally_downloads() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    changes download_tallies[] := '{}';
BEGIN
    IF TG_OP <> 'DELETE' THEN
        changes := ARRAY(SELECT (coalesce(nullif(task, id), ''), state, weight, has_fetched, error IS NOT NULL, 1)::download_tallies FROM new_rows);
    END IF;
    IF TG_OP <> 'INSERT' THEN
        changes := changes
            || ARRAY(SELECT (coalesce(nullif(task, id), ''), state, weight, has_fetched, error IS NOT NULL, -1)::download_tallies FROM old_rows);
    END IF;

    INSERT INTO download_tallies AS known
    SELECT family, state, weight, has_fetched, has_error, sum(count) FROM unnest(changes) GROUP BY 1, 2, 3, 4, 5 HAVING sum(count) <> 0
    ON CONFLICT ON CONSTRAINT download_tallies_pkey DO UPDATE SET count = known.count + excluded.count;
    IF FOUND THEN
        DELETE FROM download_tallies WHERE count = 0;
    END IF;
    RETURN NULL;
END
$$;

CREATE TRIGGER added AFTER INSERT ON downloads REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION tally_downloads();
CREATE TRIGGER changed AFTER UPDATE ON downloads REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows EXECUTE FUNCTION tally_downloads();
CREATE TRIGGER removed AFTER DELETE ON downloads REFERENCING OLD TABLE AS old_rows EXECUTE FUNCTION tally_downloads();

-- Hosts that are left alone for now. The host '*' is the whole queue.
CREATE TABLE download_holds (
    host text COLLATE "C" PRIMARY KEY,
    failures integer NOT NULL,
    until timestamptz NOT NULL,
    reason text NOT NULL,
    -- The host itself has asked for it, so nobody may lift it.
    is_asked_for boolean NOT NULL
);

-- Where a download keeps its unfinished files. Lada deletes no folder that is not listed here.
CREATE TABLE download_folders (
    path text COLLATE "C" NOT NULL,
    download text COLLATE "C" NOT NULL,
    PRIMARY KEY (path, download)
);

-- What a source's last check learned. It is stored with the downloads that the check found, or not at all.
CREATE TABLE source_notes (
    source text COLLATE "C" PRIMARY KEY,
    title text,
    memory text
);

-- What a source does not ask for again: its rules left it out, or someone cancelled it.
CREATE TABLE source_omissions (
    source text COLLATE "C" NOT NULL,
    download text COLLATE "C" NOT NULL,
    is_cancelled boolean NOT NULL,
    PRIMARY KEY (source, download)
);
