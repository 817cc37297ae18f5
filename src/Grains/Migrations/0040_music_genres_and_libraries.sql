-- The next scan reads every track again, and fills these.
ALTER TABLE music_tracks
    -- The archive path of its library.
    ADD library_root text COLLATE "C" NOT NULL DEFAULT 'audio/music',
    ADD genre_ids text[] NOT NULL DEFAULT '{}',
    -- AlbumGrouping explains these.
    ADD family text COLLATE "C" NOT NULL DEFAULT '',
    ADD folder_album_id text COLLATE "C" NOT NULL DEFAULT '';
CREATE INDEX ON music_tracks (family);
CREATE INDEX ON music_tracks USING gin (genre_ids);

ALTER TABLE music_albums
    ADD library_root text COLLATE "C" NOT NULL DEFAULT 'audio/music',
    -- Those of its tracks. The two lists are in one order.
    ADD genre_ids text[] NOT NULL DEFAULT '{}',
    ADD genre_names text[] NOT NULL DEFAULT '{}';
CREATE INDEX ON music_albums USING gin (genre_ids);
