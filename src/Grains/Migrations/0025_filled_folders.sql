-- The folders in which a scan has found items. One that is empty now may be the mount point of an absent disk.
CREATE TABLE filled_folders (
    path text COLLATE "C" PRIMARY KEY,
    -- A restore adds every root, because no backup knows all that the archive held.
    is_presumed boolean NOT NULL DEFAULT false
);

INSERT INTO filled_folders (path) SELECT folder FROM scanned_items UNION SELECT folder FROM catalogue;

INSERT INTO backup_tables (name) VALUES ('filled_folders');
