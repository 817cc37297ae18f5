-- What a folder's own files say about the movie, series or season in it.
CREATE TABLE folder_details (
    folder text COLLATE "C" PRIMARY KEY,
    backdrop_path text COLLATE "C",
    backdrop_stamp text,
    -- JSON: its NFO files and its season posters.
    details text NOT NULL
);

-- The subtitle files in a "Subs" folder, or in a folder within one.
CREATE TABLE subtitle_folders (
    folder text COLLATE "C" PRIMARY KEY,
    -- The folder of the videos that they are for.
    owner text COLLATE "C" NOT NULL,
    paths text[] NOT NULL
);

CREATE INDEX ON subtitle_folders (owner);

-- JSON: all that is known about it. Null for a course, and until a scan has read the series again.
ALTER TABLE series ADD metadata text;
