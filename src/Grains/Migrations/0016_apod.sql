-- Found again by a scan. One day can have pages in several folders; the one nearest to the top counts.
CREATE TABLE apod_pages (
    folder text COLLATE "C" NOT NULL,
    item text COLLATE "C" NOT NULL,
    day date NOT NULL,
    -- JSON: what a list shows, what a sync looks at, and what the day's page shows.
    card text NOT NULL,
    needs text NOT NULL,
    content text NOT NULL,
    words tsvector NOT NULL,
    PRIMARY KEY (folder, item)
);

CREATE INDEX ON apod_pages (day);
CREATE INDEX ON apod_pages USING gin (words);

-- Days that a site was asked for and did not give. Losing a row costs one request.
CREATE TABLE apod_gaps (
    site text NOT NULL,
    day date NOT NULL,
    sync text NOT NULL,
    may_pass boolean NOT NULL,
    PRIMARY KEY (site, day)
);
