-- A video's item is named after it, so its marks are there again whenever the video is.
INSERT INTO items SELECT 'v-' || id, 'video', 'youtube', channel_id, title, duration FROM videos;

-- A video has had one fingerprint. It is that of its fullest file, unless it has files under several names.
INSERT INTO files (
    id, item_id, library, state, path, folder, scan_item, size, modified_ticks, fingerprint, duration, width, height,
    audio_only, copy_height, broken, picture, picture_stamp)
SELECT left(md5(v.id || '/' || f.path), 20), 'v-' || v.id, 'youtube', 'present', f.path, f.folder, f.item, f.size, 0,
    CASE WHEN f.rank = 1 AND f.has_one_name THEN v.fingerprint ELSE 0 END, v.duration, f.width, f.height,
    f.audio_only, f.copy_height, f.broken, f.picture, f.picture_stamp
FROM videos v JOIN (
    SELECT *, row_number() OVER (PARTITION BY video_id ORDER BY broken, audio_only, copy_height > 0, size DESC) AS rank,
        min(folder || '/' || item) OVER (PARTITION BY video_id) = max(folder || '/' || item) OVER (PARTITION BY video_id) AS has_one_name
    FROM (SELECT DISTINCT ON (video_id, path) * FROM video_files) AS different
) f ON f.video_id = v.id;

INSERT INTO files (id, item_id, library, state, path, folder, scan_item, size, modified_ticks, fingerprint, duration)
SELECT left(md5(id || '/' || play_path), 20), 'v-' || id, 'youtube', 'missing', play_path,
    coalesce(substring(play_path FROM '^(.*)/'), ''), '', 0, 0, fingerprint, duration
FROM videos v WHERE NOT EXISTS (SELECT FROM video_files WHERE video_id = v.id);

DROP TABLE video_files;
ALTER TABLE videos DROP fingerprint;
