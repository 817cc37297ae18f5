-- What a backup holds. A migration that makes a table which no scan can fill again adds it here.
CREATE TABLE backup_tables (
    name name PRIMARY KEY,
    condition text NOT NULL DEFAULT 'true',
    -- Runs once all tables are back.
    after_restore text
);

INSERT INTO backup_tables (name) VALUES
    ('grain_states'), ('grain_reminders'), ('watched_videos'), ('series'), ('entry_files'), ('episode_videos'), ('course_lines'),
    ('fetched_sponsor_segments'), ('download_holds'), ('source_notes'), ('source_omissions'), ('apod_gaps'),
    ('stats_hosts'), ('stats_samples'), ('stats_days'), ('stats_sizes');

-- Files count as missing until a scan has seen them, since it notices only the loss of what it has seen itself.
INSERT INTO backup_tables VALUES
    ('downloads', 'true', $$SELECT setval('downloads_number_seq', max(number)) FROM downloads$$),
    ('catalogue', 'true', 'UPDATE catalogue SET missing = true'),
    -- Only the videos whose id or whose last trace would be lost: with no info.json, with no file, or with a suffix after a clash.
    ('videos', $$NOT described OR missing OR id LIKE '%~%'$$,
        $$UPDATE videos SET missing = true; SELECT setval('videos_number_seq', max(number)) FROM videos$$),
    ('video_details', $$id IN (SELECT id FROM videos WHERE NOT described OR missing OR id LIKE '%~%')$$, NULL),
    ('channels', $$id IN (SELECT channel_id FROM videos WHERE NOT described OR missing OR id LIKE '%~%')$$, NULL);
