-- The entries of feeds that have had a file. A row outlives the file, so that nothing is downloaded twice.
CREATE TABLE entry_files (
    entry text COLLATE "C" PRIMARY KEY,
    -- Its id in the catalogue, which follows it through a rename. Null until a download has ended.
    file text COLLATE "C",
    -- When it was downloaded, for as long as it is held back.
    held_since timestamptz
);
