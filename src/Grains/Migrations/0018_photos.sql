-- Found again by a scan.
CREATE TABLE photos (
    id text COLLATE "C" PRIMARY KEY,
    folder text COLLATE "C" NOT NULL,
    item text COLLATE "C" NOT NULL,
    stamp text NOT NULL,
    size bigint NOT NULL,
    -- As the clock on the wall showed it, which is how people remember it.
    taken timestamp NOT NULL,
    is_dated boolean NOT NULL,
    utc_offset text,
    model text,
    orientation integer NOT NULL,
    -- Upright; 0 if unknown.
    width integer NOT NULL,
    height integer NOT NULL,
    latitude double precision,
    longitude double precision,
    -- Null for a picture.
    duration double precision,
    -- The sort key of its name, and its id: photos of one time keep the order of their names.
    rank text COLLATE "C" NOT NULL
);

CREATE INDEX ON photos (taken, rank);
CREATE INDEX ON photos (folder, taken, rank);
