-- A series' episodes are in the catalogue. Its id comes from its first name, and stays when its folder is renamed.
CREATE TABLE series (
    id text COLLATE "C" PRIMARY KEY,
    -- Equal for all folders that name this series.
    name_key text COLLATE "C" NOT NULL UNIQUE,
    title text NOT NULL,
    year integer,
    title_key text COLLATE "C" NOT NULL,
    words tsvector NOT NULL
);
