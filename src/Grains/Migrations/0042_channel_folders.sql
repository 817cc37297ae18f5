-- Where a video's files name no channel's id, this is the channel that its folder or a name in its tags stands for.
ALTER TABLE videos ADD folder_channel text COLLATE "C";
CREATE INDEX ON videos (folder_channel) WHERE folder_channel IS NOT NULL;

-- True once a check of a channel has listed such a video, which outweighs every guess.
ALTER TABLE videos ADD is_channel_listed boolean NOT NULL DEFAULT false;

-- The places that describe a channel. It can have one in each library.
CREATE TABLE channel_folders (
    folder text COLLATE "C" NOT NULL,
    item text COLLATE "C" NOT NULL,
    -- False for an info.json. True for a tvshow.nfo, poster or banner, which are about the videos below them.
    is_show boolean NOT NULL,
    -- The id that its files give, if any.
    named_id text COLLATE "C",
    -- The channel that it has been found to describe.
    channel_id text COLLATE "C",
    title text,
    title_key text COLLATE "C",
    words tsvector,
    description text,
    avatar text,
    avatar_stamp text,
    banner text,
    banner_stamp text,
    PRIMARY KEY (folder, item)
);
CREATE INDEX ON channel_folders (channel_id);

INSERT INTO channel_folders (folder, item, is_show, named_id, channel_id, avatar, avatar_stamp, banner, banner_stamp)
SELECT folder, item, false, id, id, avatar, avatar_stamp, banner, banner_stamp FROM channels WHERE folder IS NOT NULL
ON CONFLICT DO NOTHING;
