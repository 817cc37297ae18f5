-- The libraries that an admin has added, and what an admin has chosen for those that come from the settings.
CREATE TABLE libraries (
    id text COLLATE "C" PRIMARY KEY,
    kind text COLLATE "C" NOT NULL,
    name text NOT NULL,
    -- Null where the settings name the folder.
    folder text COLLATE "C",
    exclude text[] NOT NULL,
    may_delete boolean NOT NULL,
    -- The row stays, so that its id goes to no other folder, and so that this folder gets it back.
    is_removed boolean NOT NULL DEFAULT false,
    added_at timestamptz NOT NULL DEFAULT clock_timestamp()
);

-- What those may see who have not signed in. AccessLimits explains the JSON. With no row they see everything.
CREATE TABLE visitor_limits (
    is_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_only_row),
    limits text NOT NULL
);

-- The folders of the archive with media that belongs to no library, as the last scan has found them.
CREATE TABLE stray_folders (
    folder text COLLATE "C" PRIMARY KEY,
    kind text COLLATE "C" NOT NULL,
    summary text NOT NULL,
    is_loose boolean NOT NULL,
    is_ignored boolean NOT NULL DEFAULT false
);

INSERT INTO backup_tables (name, condition) VALUES
    ('libraries', 'true'), ('visitor_limits', 'true'), ('stray_folders', 'is_ignored');

-- The next scan looks into every folder once, for files that Lada cannot read. It reads no file again for that.
UPDATE scanned_folders SET stamp = 0;
