ALTER TABLE items ADD PRIMARY KEY (id);
CREATE INDEX ON items (origin) WHERE origin IS NOT NULL;
CREATE INDEX ON items (merged_into) WHERE merged_into IS NOT NULL;

ALTER TABLE files ADD PRIMARY KEY (id);
CREATE INDEX ON files (item_id);
CREATE INDEX ON files (path);
CREATE INDEX ON files (folder, scan_item);
CREATE INDEX ON files (fingerprint);
CREATE INDEX ON files (library, path) WHERE state IN ('missing', 'hidden');
CREATE INDEX ON files (library, parent, slot);
CREATE INDEX ON files (parent, modified_ticks) WHERE library IN ('series', 'lectures') AND state IN ('present', 'missing');
CREATE INDEX ON files USING gin (((reading::json ->> 'words')::tsvector)) WHERE library IN ('podcasts', 'radio');

ANALYZE items, files;
