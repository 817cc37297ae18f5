-- Scans, imports and other tasks join the downloads in one queue. Their weight is 3, and their host is empty.
ALTER TABLE downloads
    -- What it mostly uses: 0 the network, 1 the disk, 2 the processor
    ADD COLUMN lane integer NOT NULL DEFAULT 0,
    -- Outside the network's lane, jobs that name the same resource run one at a time.
    ADD COLUMN resource text COLLATE "C",
    -- The role that its silo needs: 0 none, 2 fetch, 4 render
    ADD COLUMN role integer NOT NULL DEFAULT 2,
    -- From 0 to 1, for tasks. A download counts bytes.
    ADD COLUMN progress double precision NOT NULL DEFAULT 0,
    -- JSON. Where its next attempt goes on.
    ADD COLUMN checkpoint text,
    -- JSON. What a download has fetched, while it waits in the disk's lane for a scan to end. It can hold logins.
    ADD COLUMN pending_outcome text;

DROP INDEX downloads_priority_number_id_weight_host_due_at_is_held_idx, downloads_number_idx;
CREATE INDEX downloads_waiting ON downloads (priority DESC, number) INCLUDE (id, weight, host, due_at, is_held, lane) WHERE state = 0;
CREATE INDEX downloads_waiting_locally ON downloads (number) WHERE state = 0 AND lane <> 0;
CREATE INDEX downloads_listed ON downloads (number) WHERE weight <> 2;
CREATE INDEX downloads_tasks ON downloads (number) WHERE weight = 3;

WITH stored AS (
    -- PostgreSQL's JSON cannot hold the character 0.
    SELECT replace(convert_from(payload, 'UTF8'), '\u0000', '\ufffd')::json AS task
    FROM grain_states WHERE state_name = 'task' AND payload IS NOT NULL
), tasks AS (
    SELECT task, task->>'Id' AS id, task->>'Kind' AS kind, (task->>'State')::integer AS state,
        (task->>'CreatedAt')::timestamptz AS created_at,
        CASE WHEN task->>'Kind' = 'import' THEN task->'Arguments'->>0 ELSE task->>'Kind' END AS subject
    FROM stored
)
INSERT INTO downloads (
    id, task, kind, title, host, arguments, priority, weight, due_at, state, progress, summary, error, created_at, ended_at,
    lane, resource, role, number)
SELECT id, id, kind, kind, '', coalesce(task->>'Arguments', '[]'), 0, 3, created_at, CASE WHEN state = 1 THEN 0 ELSE state END,
    (task->>'Progress')::float8, task->>'Summary', task->>'Error', created_at, (task->>'EndedAt')::timestamptz,
    CASE WHEN subject IN ('osm', 'osm-diff', 'osm-water', 'wikilangs', 'prerender') THEN 2 ELSE 1 END,
    CASE WHEN subject LIKE 'osm%' THEN 'maps' ELSE subject END,
    CASE WHEN kind = 'prerender' THEN 4 ELSE 0 END,
    -- Lists are ordered by number and then by age, so each task shares the number of the download before it.
    (SELECT coalesce(max(number), 0) FROM downloads earlier WHERE earlier.created_at <= tasks.created_at)
FROM tasks;

DELETE FROM grain_states WHERE state_name IN ('task', 'task-list');
DELETE FROM grain_reminders WHERE name = 'resume';

-- An upgraded task can have the number 0, which a sequence cannot be set to.
UPDATE backup_tables SET after_restore = $$SELECT setval('downloads_number_seq', greatest(1, max(number))) FROM downloads$$
WHERE name = 'downloads';
