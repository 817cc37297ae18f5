-- A stamp is a hash of file names, sizes and times; 0 means "read this again".
CREATE TABLE scanned_folders (
    scanner text COLLATE "C" NOT NULL,
    path text COLLATE "C" NOT NULL,
    stamp bigint NOT NULL,
    PRIMARY KEY (scanner, path)
);

CREATE TABLE scanned_items (
    scanner text COLLATE "C" NOT NULL,
    folder text COLLATE "C" NOT NULL,
    item text COLLATE "C" NOT NULL,
    stamp bigint NOT NULL,
    PRIMARY KEY (scanner, folder, item)
);

-- Folder and item are null for what the walk itself met: links, unreadable folders, unmounted roots.
CREATE TABLE scan_problems (
    scanner text COLLATE "C" NOT NULL,
    folder text COLLATE "C",
    item text COLLATE "C",
    path text COLLATE "C" NOT NULL,
    reason text NOT NULL
);
CREATE INDEX ON scan_problems (scanner, folder, item);
