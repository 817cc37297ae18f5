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
CREATE INDEX ON downloads (priority DESC, number) INCLUDE (weight, host, due_at, is_held) WHERE state = 0;
CREATE INDEX ON downloads (state, weight, ended_at);
CREATE INDEX ON downloads (task) INCLUDE (state, weight, has_fetched);
CREATE INDEX ON downloads (source);
CREATE INDEX ON downloads (number) WHERE weight < 2;
CREATE INDEX ON downloads (id) WHERE is_unreported;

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
