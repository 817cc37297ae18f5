-- One profile's state of one item; ItemState explains the columns. A row may name an item that no scan has found yet.
CREATE TABLE user_state (
    profile text COLLATE "C" NOT NULL,
    item_id text COLLATE "C" NOT NULL,
    -- The item's, so that a list of one kind need not look at the rows of the others.
    kind text COLLATE "C" NOT NULL,
    position double precision NOT NULL DEFAULT 0,
    watched boolean NOT NULL DEFAULT false,
    is_repeat boolean NOT NULL DEFAULT false,
    play_count integer NOT NULL DEFAULT 0,
    favorite boolean NOT NULL DEFAULT false,
    started_at timestamptz,
    played_at timestamptz,
    finished_at timestamptz,
    marked_at timestamptz,
    favored_at timestamptz,
    -- Its profile's revision when it was last written.
    revision bigint NOT NULL DEFAULT 0
);

-- Raised with each change to a profile's state, so that a silo reads only what has changed, and only for that profile.
CREATE TABLE profile_revisions (
    profile text COLLATE "C" PRIMARY KEY,
    revision bigint NOT NULL,
    changed_at timestamptz NOT NULL
);

CREATE TABLE item_tags (
    item_id text COLLATE "C" NOT NULL,
    tag text COLLATE "C" NOT NULL,
    tagged_at timestamptz NOT NULL DEFAULT 'epoch',
    PRIMARY KEY (item_id, tag)
);

INSERT INTO user_state (profile, item_id, kind, watched) SELECT profile, 'v-' || video_id, 'video', true FROM watched_videos;

-- Marks had an order but no time. These times keep the order within a series, and that of a profile's recent series.
WITH states AS (
    SELECT state_name, substr(key_text, 3) AS key, convert_from(payload, 'UTF8')::json AS state FROM grain_states
    WHERE state_name IN ('series', 'recent-series') AND payload IS NOT NULL
), recent AS (
    SELECT key AS profile, series, place
    FROM states, json_array_elements_text(state -> 'Ids') WITH ORDINALITY AS listed (series, place)
    WHERE state_name = 'recent-series'
), marks AS (
    SELECT states.key AS series, progress.key AS profile, mark.key AS work, mark.value AS mark
    FROM states, json_each(state -> 'Profiles') AS progress, json_each(progress.value -> 'Marks') AS mark
    WHERE state_name = 'series'
)
INSERT INTO user_state (profile, item_id, kind, watched, is_repeat, marked_at)
SELECT DISTINCT ON (profile, work) profile, work, coalesce((SELECT kind FROM items WHERE id = work), 'episode'),
    (mark ->> 'Watched')::boolean, (mark ->> 'IsRepeat')::boolean,
    timestamptz 'epoch' + (100 - coalesce(place, 100)) * interval '1 hour' + (mark ->> 'Turn')::bigint * interval '1 microsecond'
FROM marks LEFT JOIN recent USING (profile, series)
ORDER BY profile, work, (mark ->> 'Watched')::boolean DESC;

UPDATE grain_states SET payload = convert_to(jsonb_set(
    convert_from(payload, 'UTF8')::jsonb,
    '{Profiles}',
    (SELECT coalesce(jsonb_object_agg(key, value - 'Marks'), '{}') FROM jsonb_each(convert_from(payload, 'UTF8')::jsonb -> 'Profiles'))
)::text, 'UTF8')
WHERE state_name = 'series' AND payload IS NOT NULL;

INSERT INTO item_tags (item_id, tag)
SELECT DISTINCT movie, tag.key
FROM grain_states, json_each(convert_from(payload, 'UTF8')::json -> 'MoviesByTag') AS tag, json_array_elements_text(tag.value) AS movie
WHERE state_name = 'movie-tags' AND payload IS NOT NULL;

INSERT INTO profile_revisions SELECT DISTINCT profile, 0, now() FROM user_state;

ALTER TABLE user_state ADD PRIMARY KEY (item_id, profile);
CREATE INDEX ON user_state (profile, revision);
CREATE INDEX ON user_state (profile, kind);
CREATE INDEX ON user_state (profile, played_at) WHERE played_at IS NOT NULL;

DELETE FROM grain_states WHERE state_name IN ('recent-series', 'movie-tags');
DROP TABLE watched_videos;
DELETE FROM backup_tables WHERE name = 'watched_videos';
INSERT INTO backup_tables (name) VALUES ('user_state'), ('profile_revisions'), ('item_tags');
