-- A compacted row of postings says which words it holds, so that a search reads only the row of its word.
ALTER TABLE word_postings ADD first_word bytea, ADD last_word bytea;

-- The start page asks whether there are any, and most archives have few.
CREATE INDEX ON videos (sort_at, number) WHERE origin IS DISTINCT FROM 'youtube';

-- How many of the revisions have come from the large batches of a long scan, which a silo need not follow at once.
ALTER TABLE video_revision ADD in_bulk bigint NOT NULL DEFAULT 0;

-- A channel's grain remembers its playlists along with its videos.
CREATE TRIGGER cards AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON playlists EXECUTE FUNCTION raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON playlist_entries EXECUTE FUNCTION raise_card_revision();
