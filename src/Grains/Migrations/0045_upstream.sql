-- Whether an item's site still has it. An item with no row is not known either way. A row may come before its item.
CREATE TABLE upstream_items (
    item_id text COLLATE "C" PRIMARY KEY,
    is_gone boolean NOT NULL,
    -- When the site last showed that it has the item, or that it has not.
    checked_at timestamptz NOT NULL,
    -- The site would not give it out, as when it is for members. Its time is then 'epoch', so it does not count as still there.
    is_refused boolean NOT NULL DEFAULT false,
    -- The source whose feed has shown it. Null for a video, which several sources can list.
    feed text COLLATE "C"
);
CREATE INDEX ON upstream_items (item_id) WHERE is_gone;
CREATE INDEX ON upstream_items (feed) WHERE feed IS NOT NULL;

-- The items that a source has listed and that its rules want, whoever has fetched them.
CREATE TABLE source_items (
    source text COLLATE "C" NOT NULL,
    item_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (source, item_id)
);
CREATE INDEX ON source_items (item_id);

-- How each video stands in a source's list, whether or not the rules want it.
CREATE TABLE listed_videos (
    source text COLLATE "C" NOT NULL,
    item_id text COLLATE "C" NOT NULL,
    -- "listed"; "closed" if the list calls it private, deleted or for members; "absent" if the list lacks it.
    state text COLLATE "C" NOT NULL,
    -- When the site last answered a question about it; null if it has not since the state changed.
    asked_at timestamptz,
    PRIMARY KEY (source, item_id)
);
CREATE INDEX ON listed_videos (item_id);

INSERT INTO backup_tables (name) VALUES ('upstream_items'), ('source_items'), ('listed_videos');

-- A source loses its notes when it is removed, and when it gets another address. It still exists at that moment, and its rows of
-- source_items keep protecting files, so those go with a later source's notes.
CREATE FUNCTION forget_listings() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM listed_videos WHERE source = OLD.source;
    DELETE FROM upstream_items WHERE feed = OLD.source AND NOT is_gone;
    DELETE FROM source_items WHERE source NOT IN (SELECT substr(key_text, 3) FROM grain_states WHERE state_name = 'source');
    RETURN NULL;
END
$$;

CREATE TRIGGER listings AFTER DELETE ON source_notes FOR EACH ROW EXECUTE FUNCTION forget_listings();

-- A scan finds a refresh's note that a video was removed. The text is matched, because PostgreSQL refuses JSON that holds \u0000.
CREATE FUNCTION removal_time(details text) RETURNS timestamptz LANGUAGE sql STABLE AS $$
    SELECT substring(details FROM '"removal":\{"noticed_at":"([^"]+)"')::timestamptz
$$;

CREATE FUNCTION note_removal() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO upstream_items AS known (item_id, is_gone, checked_at) VALUES ('v-' || NEW.id, true, removal_time(NEW.details))
    ON CONFLICT (item_id) DO UPDATE SET is_gone = true, checked_at = excluded.checked_at WHERE known.checked_at < excluded.checked_at;
    RETURN NULL;
END
$$;

-- A restore copies its tables in any order, and brings its own rows of upstream_items.
CREATE TRIGGER removal AFTER INSERT OR UPDATE ON video_details FOR EACH ROW
WHEN (NEW.details LIKE '%"removal":{"noticed_at":"%' AND current_query() NOT LIKE 'COPY %') EXECUTE FUNCTION note_removal();

-- What earlier releases have found to be gone. Nothing counts as still there until a check has seen it.
INSERT INTO upstream_items (item_id, is_gone, checked_at)
SELECT 'v-' || id, true, removal_time(details) FROM video_details WHERE details LIKE '%"removal":{"noticed_at":"%';

INSERT INTO upstream_items (item_id, is_gone, checked_at)
SELECT DISTINCT f.item_id, true, now()
FROM podcast_entries e JOIN entry_files link ON link.entry = e.id JOIN files f ON f.id = link.file
WHERE e.entry LIKE '%"has_left_feed":true%'
ON CONFLICT DO NOTHING;

-- A paused source may not be checked for a long time, so each source is taken to want all that it may have listed.
WITH sources AS MATERIALIZED (
    SELECT substr(key_text, 3) AS id, substring(state FROM '"Kind":"([^"]*)"') AS kind, substring(state FROM '"Url":"([^"]*)"') AS url
    FROM (SELECT key_text, convert_from(payload, 'UTF8') AS state FROM grain_states WHERE state_name = 'source') AS stored
), followed (source, channel) AS (
    SELECT json_object_keys(convert_from(payload, 'UTF8')::json -> 'Sources') COLLATE "C", substr(key_text, 3)
    FROM grain_states WHERE state_name = 'channel'
    UNION
    SELECT s.id, c.id FROM sources s JOIN channels c
        ON strpos(s.url || '/', '/' || c.id || '/') > 0 OR strpos(lower(s.url || '/'), lower('/' || c.handle || '/') COLLATE "C") > 0
    WHERE s.kind = 'youtube'
), wanted (source, item_id) AS (
    SELECT source, 'v-' || v.id FROM followed JOIN videos v ON v.channel_id = channel
    UNION
    -- A restored backup has its items before a scan has found its videos.
    SELECT source, i.id FROM followed JOIN items i ON i.library = 'youtube' AND i.parent = channel
    UNION
    SELECT s.id, 'v-' || e.video_id FROM sources s JOIN playlists p ON s.kind = 'youtube' AND strpos(s.url, p.id) > 0
        JOIN playlist_entries e ON e.playlist_id = p.id
    UNION
    SELECT filler, f.item_id FROM podcasts p CROSS JOIN unnest(p.sources) AS filler
        JOIN files f ON f.library IN ('podcasts', 'radio') AND f.parent = p.folder
    UNION
    -- A course's notes are its folder.
    SELECT s.id, f.item_id FROM sources s JOIN source_notes n ON n.source = s.id AND s.kind = 'lecture'
        JOIN files f ON f.library = 'lectures' AND f.folder = n.memory
    UNION
    SELECT source, item_id FROM files WHERE source IS NOT NULL
)
INSERT INTO source_items SELECT source, item_id FROM wanted
WHERE source IN (SELECT id FROM sources WHERE kind IN ('youtube', 'podcast', 'lecture'));
