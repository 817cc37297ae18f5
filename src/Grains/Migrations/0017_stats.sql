-- The counters as they were last added to the tables below, as JSON.
CREATE TABLE stats_hosts (
    host text PRIMARY KEY,
    seen_at timestamptz NOT NULL,
    reading text NOT NULL
);

-- Five minutes each, for a week. A rate is the bytes over the seconds that were watched.
CREATE TABLE stats_samples (
    host text NOT NULL,
    start timestamptz NOT NULL,
    seconds double precision NOT NULL,
    received bigint NOT NULL,
    sent bigint NOT NULL,
    free_memory bigint NOT NULL,
    PRIMARY KEY (host, start)
);

-- Days of the billing's time zone, for ten years.
CREATE TABLE stats_days (
    host text NOT NULL,
    day date NOT NULL,
    received bigint NOT NULL,
    sent bigint NOT NULL,
    PRIMARY KEY (host, day)
);

-- Each day for a year; before that, the last of each month.
CREATE TABLE stats_sizes (
    day date NOT NULL,
    root text NOT NULL,
    bytes bigint NOT NULL,
    measured_at timestamptz NOT NULL,
    PRIMARY KEY (day, root)
);
