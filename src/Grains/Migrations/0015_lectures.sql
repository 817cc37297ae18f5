-- A course is a series on a shelf of its own.
ALTER TABLE series ADD COLUMN shelf text COLLATE "C" NOT NULL DEFAULT 'series';

-- The lines of urls.csv as the last scan found them, and the source that each has made.
CREATE TABLE course_lines (
    url text COLLATE "C" PRIMARY KEY,
    directory text NOT NULL,
    source text COLLATE "C" NOT NULL,
    -- Its line has been taken out, and its source paused for that.
    is_gone boolean NOT NULL
);
