-- Their sum rises with whatever changes a video's card, which tells silos to drop the cards that they keep in memory.
-- Each table has its own row, so that marking a video never waits for a scan.
CREATE TABLE card_revisions (
    source name PRIMARY KEY,
    revision bigint NOT NULL
);

CREATE FUNCTION raise_card_revision() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO card_revisions AS known VALUES (TG_TABLE_NAME, 1) ON CONFLICT (source) DO UPDATE SET revision = known.revision + 1;
    RETURN NULL;
END
$$;

CREATE TRIGGER cards AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON videos EXECUTE FUNCTION raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON channels EXECUTE FUNCTION raise_card_revision();
-- For each row, as every play of any file tries to add one.
CREATE TRIGGER cards AFTER INSERT OR UPDATE OR DELETE ON watched_videos FOR EACH ROW EXECUTE FUNCTION raise_card_revision();
CREATE TRIGGER all_cards AFTER TRUNCATE ON watched_videos EXECUTE FUNCTION raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON fetched_sponsor_segments EXECUTE FUNCTION raise_card_revision();
-- An import replaces the table of segments, and notes that here.
CREATE TRIGGER cards AFTER UPDATE ON sponsor_source EXECUTE FUNCTION raise_card_revision();
