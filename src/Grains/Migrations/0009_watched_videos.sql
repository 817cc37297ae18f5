-- No scan can find this again. It is a table, and no grain's state, because filters join it with all videos.
CREATE TABLE watched_videos (
    profile text COLLATE "C" NOT NULL,
    video_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (profile, video_id)
);
