-- Earlier releases did not record the version of yt-dlp, and failed a video for good when the client was blocked.
-- With a version that no yt-dlp has, these downloads get one more try.
UPDATE downloads SET program_version = 'unknown' WHERE state = 3 AND kind IN ('video', 'copy', 'refresh', 'playlists');

UPDATE source_notes SET had_entries = true
WHERE memory LIKE '%"newest":["%' OR source IN (SELECT source FROM downloads WHERE kind = 'video');
