-- The next scan reads all tracks and photos again, and fills these columns exactly. Until then they hold an approximation.

-- The sort key of its title.
ALTER TABLE music_tracks ADD title_rank text COLLATE "C" NOT NULL DEFAULT '';
UPDATE music_tracks SET title_rank = coalesce(lower(left(substring(content FROM '"title":"([^"]*)'), 200)), '');
CREATE INDEX ON music_tracks (title_rank, id);

-- The words of its artist's name alone.
ALTER TABLE music_albums ADD artist_words tsvector NOT NULL DEFAULT '';
UPDATE music_albums SET artist_words = words;

-- Neither its tags nor its name have a date. In its album it comes after those that have one.
ALTER TABLE photos ADD has_only_file_time boolean NOT NULL DEFAULT false;
CREATE INDEX ON photos (folder, (CASE WHEN has_only_file_time THEN 'infinity' ELSE taken END), rank);
