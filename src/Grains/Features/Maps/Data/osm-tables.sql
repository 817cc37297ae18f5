-- Lada's own tables beside those of osm2pgsql. It runs with the new schema first on the search path.
-- Nothing here names that schema, so that it can be renamed.

CREATE INDEX ON shapes USING gist (geom) WHERE min_zoom <= 13;
CREATE INDEX ON shapes USING gist (geom) WHERE min_zoom <= 15;
CREATE INDEX ON labels USING gist (geom) WHERE min_zoom <= 8;
CREATE INDEX ON labels USING gist (geom) WHERE min_zoom <= 13;
CREATE INDEX ON labels USING gist (geom) WHERE min_zoom <= 15;
CREATE INDEX ON places USING gist (geom) WHERE class = 'place' AND rank BETWEEN 16 AND 22;
CREATE INDEX ON places USING gist (geom) WHERE rank = 26;
CREATE INDEX ON places USING gist (geom) WHERE street IS NULL AND number IS NOT NULL;

-- One row. The edition is new with each import, and the revision rises with each diff.
-- Settled is the revision at which the table of changes was last emptied.
CREATE TABLE about (
    format integer NOT NULL,
    edition bigint NOT NULL,
    revision bigint NOT NULL,
    settled bigint NOT NULL,
    files text NOT NULL,
    imported_at timestamptz NOT NULL,
    data_time timestamptz,
    file_sequence bigint,
    has_followed boolean NOT NULL,
    home double precision[],
    -- It has replaced data that a source had updated. Imports by earlier releases lack this column.
    replaces_followed boolean NOT NULL
);

-- The shapes again for low zooms: simplified, and lines joined within each cell. A cell is one tile of its band's zoom.
CREATE TABLE overview (
    id bigint NOT NULL,
    x integer NOT NULL,
    y integer NOT NULL,
    size real NOT NULL,
    band smallint NOT NULL,
    min_zoom smallint NOT NULL,
    level smallint NOT NULL,
    flags smallint NOT NULL,
    kind text NOT NULL,
    name text,
    latin text,
    ref text,
    geom geometry NOT NULL
);
CREATE INDEX ON overview (band, x, y);
CREATE INDEX ON overview USING gist (geom) WHERE band = 12;
CREATE INDEX ON overview USING gist (geom) WHERE band = 10;
CREATE INDEX ON overview USING gist (geom) WHERE band = 8;
CREATE INDEX ON overview USING gist (geom) WHERE band = 6;

-- Lines that lead from the open ends of the coastline on to Natural Earth's.
CREATE TABLE coast_links (geom geometry NOT NULL);

-- The sea in each tile of zoom 12 that is near a coastline.
CREATE TABLE coast (
    x integer,
    y integer,
    geom geometry NOT NULL,
    coarse geometry NOT NULL,
    PRIMARY KEY (x, y)
);

-- What a search looks up. The number is empty unless the key is the street of an address.
CREATE TABLE names (
    place bigint NOT NULL,
    x real NOT NULL,
    y real NOT NULL,
    weight real NOT NULL,
    rank smallint NOT NULL,
    key text COLLATE "C" NOT NULL,
    number text COLLATE "C" NOT NULL
);

-- What can be typed for a key: the whole name or its last words, shortened or not.
CREATE TABLE spellings (spelling text COLLATE "C", key text COLLATE "C", is_whole boolean, PRIMARY KEY (spelling, is_whole, key));

-- Administrative areas in small pieces, to find those around a point.
CREATE TABLE area_pieces (place bigint NOT NULL, geom geometry NOT NULL);

-- Triggers note what osm2pgsql adds and removes, in its own transactions, so that a crash can lose no note.
CREATE TABLE changes (origin text NOT NULL, id bigint, min_zoom smallint, geom geometry);
CREATE INDEX ON changes USING gist (geom);

CREATE FUNCTION note_changes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('INSERT INTO %I.changes SELECT %L, id, %s FROM touched', TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_ARGV[0]);
    RETURN NULL;
END
$$;

DO $$
DECLARE
    watched record;
BEGIN
    FOR watched IN
        SELECT * FROM (VALUES
            ('shapes', 'min_zoom, geom'), ('labels', 'min_zoom, geom'), ('coastlines', 'NULL, geom'), ('places', 'NULL, NULL')
        ) AS tables (name, columns)
    LOOP
        EXECUTE format(
            'CREATE TRIGGER added AFTER INSERT ON %1$I REFERENCING NEW TABLE AS touched EXECUTE FUNCTION note_changes(%2$L);'
            'CREATE TRIGGER removed AFTER DELETE ON %1$I REFERENCING OLD TABLE AS touched EXECUTE FUNCTION note_changes(%2$L)',
            watched.name, watched.columns);
    END LOOP;
END
$$;
