SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE FUNCTION public.raise_card_revision() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO card_revisions AS known VALUES (TG_TABLE_NAME, 1) ON CONFLICT (source) DO UPDATE SET revision = known.revision + 1;
    RETURN NULL;
END
$$;
CREATE FUNCTION public.tally_downloads() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    changes download_tallies[] := '{}';
BEGIN
    IF TG_OP <> 'DELETE' THEN
        changes := ARRAY(SELECT (coalesce(nullif(task, id), ''), state, weight, has_fetched, error IS NOT NULL, 1)::download_tallies FROM new_rows);
    END IF;
    IF TG_OP <> 'INSERT' THEN
        changes := changes
            || ARRAY(SELECT (coalesce(nullif(task, id), ''), state, weight, has_fetched, error IS NOT NULL, -1)::download_tallies FROM old_rows);
    END IF;
    INSERT INTO download_tallies AS known
    SELECT family, state, weight, has_fetched, has_error, sum(count) FROM unnest(changes) GROUP BY 1, 2, 3, 4, 5 HAVING sum(count) <> 0
    ON CONFLICT ON CONSTRAINT download_tallies_pkey DO UPDATE SET count = known.count + excluded.count;
    IF FOUND THEN
        DELETE FROM download_tallies WHERE count = 0;
    END IF;
    RETURN NULL;
END
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.apod_gaps (
    site text NOT NULL,
    day date NOT NULL,
    sync text NOT NULL,
    may_pass boolean NOT NULL
);
CREATE TABLE public.apod_pages (
    folder text NOT NULL COLLATE pg_catalog."C",
    item text NOT NULL COLLATE pg_catalog."C",
    day date NOT NULL,
    card text NOT NULL,
    needs text NOT NULL,
    content text NOT NULL,
    words tsvector NOT NULL
);
CREATE TABLE public.backup_tables (
    name name NOT NULL,
    condition text DEFAULT 'true'::text NOT NULL,
    after_restore text
);
CREATE TABLE public.card_revisions (
    source name NOT NULL,
    revision bigint NOT NULL
);
CREATE TABLE public.catalogue (
    id text NOT NULL COLLATE pg_catalog."C",
    shelf text NOT NULL COLLATE pg_catalog."C",
    collection text NOT NULL COLLATE pg_catalog."C",
    work text NOT NULL COLLATE pg_catalog."C",
    slot text NOT NULL COLLATE pg_catalog."C",
    folder text NOT NULL COLLATE pg_catalog."C",
    item text NOT NULL COLLATE pg_catalog."C",
    path text NOT NULL COLLATE pg_catalog."C",
    home text COLLATE pg_catalog."C",
    fingerprint bigint NOT NULL,
    modified_ticks bigint NOT NULL,
    duration double precision NOT NULL,
    missing boolean NOT NULL,
    contents text NOT NULL,
    reading text NOT NULL
);
CREATE TABLE public.catalogue_revision (
    revision bigint NOT NULL
);
CREATE UNLOGGED TABLE public.channel_listings (
    channel text NOT NULL,
    videos text NOT NULL,
    listed_at timestamp with time zone NOT NULL
);
CREATE TABLE public.channels (
    id text NOT NULL COLLATE pg_catalog."C",
    title text NOT NULL,
    title_key text NOT NULL COLLATE pg_catalog."C",
    words tsvector NOT NULL,
    description text,
    handle text,
    followers bigint,
    avatar text,
    avatar_stamp text,
    banner text,
    banner_stamp text,
    folder text COLLATE pg_catalog."C",
    item text COLLATE pg_catalog."C",
    titled_at timestamp with time zone,
    video_count integer DEFAULT 0 NOT NULL,
    duration double precision DEFAULT 0 NOT NULL,
    newest_at timestamp with time zone
);
CREATE TABLE public.cluster_silos (
    cluster_id text NOT NULL,
    address text NOT NULL,
    port integer NOT NULL,
    generation integer NOT NULL,
    silo_name text NOT NULL,
    host_name text NOT NULL,
    status integer NOT NULL,
    proxy_port integer,
    suspect_times text,
    started_at timestamp with time zone NOT NULL,
    alive_at timestamp with time zone NOT NULL
);
CREATE TABLE public.cluster_versions (
    cluster_id text NOT NULL,
    version integer NOT NULL
);
CREATE TABLE public.course_lines (
    url text NOT NULL COLLATE pg_catalog."C",
    directory text NOT NULL,
    source text NOT NULL COLLATE pg_catalog."C",
    is_gone boolean NOT NULL
);
CREATE TABLE public.download_folders (
    path text NOT NULL COLLATE pg_catalog."C",
    download text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.download_holds (
    host text NOT NULL COLLATE pg_catalog."C",
    failures integer NOT NULL,
    until timestamp with time zone NOT NULL,
    reason text NOT NULL,
    is_asked_for boolean NOT NULL
);
CREATE TABLE public.download_tallies (
    family text NOT NULL COLLATE pg_catalog."C",
    state integer NOT NULL,
    weight integer NOT NULL,
    has_fetched boolean NOT NULL,
    has_error boolean NOT NULL,
    count integer NOT NULL
);
CREATE TABLE public.downloads (
    id text NOT NULL COLLATE pg_catalog."C",
    number bigint NOT NULL,
    kind text NOT NULL,
    title text NOT NULL,
    host text NOT NULL COLLATE pg_catalog."C",
    arguments text NOT NULL,
    single_order text,
    source text COLLATE pg_catalog."C",
    task text COLLATE pg_catalog."C",
    priority integer NOT NULL,
    weight integer NOT NULL,
    state integer DEFAULT 0 NOT NULL,
    is_held boolean DEFAULT false NOT NULL,
    due_at timestamp with time zone NOT NULL,
    claim integer DEFAULT 0 NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    doubts integer DEFAULT 0 NOT NULL,
    done_bytes bigint DEFAULT 0 NOT NULL,
    total_bytes bigint DEFAULT 0 NOT NULL,
    needed_bytes bigint DEFAULT 0 NOT NULL,
    speed double precision DEFAULT 0 NOT NULL,
    has_fetched boolean DEFAULT false NOT NULL,
    summary text,
    error text,
    log text,
    is_unreported boolean DEFAULT false NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    ended_at timestamp with time zone
);
CREATE SEQUENCE public.downloads_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.downloads_number_seq OWNED BY public.downloads.number;
CREATE TABLE public.entry_files (
    entry text NOT NULL COLLATE pg_catalog."C",
    file text COLLATE pg_catalog."C",
    held_since timestamp with time zone
);
CREATE TABLE public.episode_videos (
    episode text NOT NULL COLLATE pg_catalog."C",
    channel text,
    video text COLLATE pg_catalog."C",
    title text,
    duration double precision NOT NULL,
    is_corrected boolean NOT NULL,
    cut_for text COLLATE pg_catalog."C"
);
CREATE TABLE public.fetched_sponsor_segments (
    start_time double precision NOT NULL,
    end_time double precision NOT NULL,
    video_duration double precision NOT NULL,
    score real NOT NULL,
    locked boolean NOT NULL,
    video_id text NOT NULL COLLATE pg_catalog."C",
    category text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.folder_pictures (
    folder text NOT NULL COLLATE pg_catalog."C",
    path text NOT NULL COLLATE pg_catalog."C",
    stamp text NOT NULL
);
CREATE TABLE public.grain_reminders (
    service_id text NOT NULL,
    grain_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    starts_at timestamp with time zone NOT NULL,
    period_ms bigint NOT NULL,
    grain_hash integer NOT NULL,
    version integer NOT NULL
);
CREATE TABLE public.grain_states (
    service_id text NOT NULL COLLATE pg_catalog."C",
    state_name text NOT NULL COLLATE pg_catalog."C",
    key_high bigint NOT NULL,
    key_low bigint NOT NULL,
    key_text text NOT NULL COLLATE pg_catalog."C",
    payload bytea,
    version integer NOT NULL,
    modified_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.installation (
    id text NOT NULL
);
CREATE TABLE public.migrations (
    schemaversionsid integer NOT NULL,
    scriptname character varying(255) NOT NULL,
    applied timestamp without time zone NOT NULL
);
CREATE SEQUENCE public.migrations_schemaversionsid_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.migrations_schemaversionsid_seq OWNED BY public.migrations.schemaversionsid;
CREATE TABLE public.music_albums (
    id text NOT NULL COLLATE pg_catalog."C",
    artist_id text NOT NULL COLLATE pg_catalog."C",
    guest_ids text[] NOT NULL,
    artist_rank text NOT NULL COLLATE pg_catalog."C",
    title_rank text NOT NULL COLLATE pg_catalog."C",
    year integer NOT NULL,
    added_at timestamp with time zone NOT NULL,
    words tsvector NOT NULL,
    content text NOT NULL
);
CREATE TABLE public.music_tracks (
    id text NOT NULL COLLATE pg_catalog."C",
    album_id text NOT NULL COLLATE pg_catalog."C",
    words tsvector NOT NULL,
    content text NOT NULL
);
CREATE TABLE public.orleansquery (
    querykey text NOT NULL,
    querytext text NOT NULL
);
CREATE TABLE public.photos (
    id text NOT NULL COLLATE pg_catalog."C",
    folder text NOT NULL COLLATE pg_catalog."C",
    item text NOT NULL COLLATE pg_catalog."C",
    stamp text NOT NULL,
    size bigint NOT NULL,
    taken timestamp without time zone NOT NULL,
    is_dated boolean NOT NULL,
    utc_offset text,
    model text,
    orientation integer NOT NULL,
    width integer NOT NULL,
    height integer NOT NULL,
    latitude double precision,
    longitude double precision,
    duration double precision,
    rank text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.playlist_entries (
    playlist_id text NOT NULL COLLATE pg_catalog."C",
    video_id text NOT NULL COLLATE pg_catalog."C",
    "position" integer NOT NULL,
    listed boolean NOT NULL
);
CREATE TABLE public.playlists (
    id text NOT NULL COLLATE pg_catalog."C",
    title text NOT NULL,
    title_key text NOT NULL COLLATE pg_catalog."C",
    words tsvector NOT NULL,
    description text,
    channel_id text COLLATE pg_catalog."C",
    channel_title text,
    folder text COLLATE pg_catalog."C",
    item text COLLATE pg_catalog."C"
);
CREATE TABLE public.podcast_entries (
    folder text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    entry text NOT NULL,
    notes text,
    words tsvector NOT NULL
);
CREATE TABLE public.podcast_pictures (
    folder text NOT NULL COLLATE pg_catalog."C",
    names text[] NOT NULL
);
CREATE TABLE public.podcasts (
    folder text NOT NULL COLLATE pg_catalog."C",
    sources text[] NOT NULL,
    addresses text[] NOT NULL,
    head text NOT NULL
);
CREATE TABLE public.protection_keys (
    name text NOT NULL,
    xml text NOT NULL
);
CREATE TABLE public.scan_problems (
    scanner text NOT NULL COLLATE pg_catalog."C",
    folder text COLLATE pg_catalog."C",
    item text COLLATE pg_catalog."C",
    path text NOT NULL COLLATE pg_catalog."C",
    reason text NOT NULL
);
CREATE TABLE public.scanned_folders (
    scanner text NOT NULL COLLATE pg_catalog."C",
    path text NOT NULL COLLATE pg_catalog."C",
    stamp bigint NOT NULL
);
CREATE TABLE public.scanned_items (
    scanner text NOT NULL COLLATE pg_catalog."C",
    folder text NOT NULL COLLATE pg_catalog."C",
    item text NOT NULL COLLATE pg_catalog."C",
    stamp bigint NOT NULL
);
CREATE TABLE public.series (
    id text NOT NULL COLLATE pg_catalog."C",
    name_key text NOT NULL COLLATE pg_catalog."C",
    title text NOT NULL,
    year integer,
    title_key text NOT NULL COLLATE pg_catalog."C",
    words tsvector NOT NULL,
    shelf text DEFAULT 'series'::text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.source_notes (
    source text NOT NULL COLLATE pg_catalog."C",
    title text,
    memory text
);
CREATE TABLE public.source_omissions (
    source text NOT NULL COLLATE pg_catalog."C",
    download text NOT NULL COLLATE pg_catalog."C",
    is_cancelled boolean NOT NULL
);
CREATE UNLOGGED TABLE public.sponsor_segments (
    start_time double precision NOT NULL,
    end_time double precision NOT NULL,
    video_duration double precision NOT NULL,
    score real NOT NULL,
    locked boolean NOT NULL,
    video_id text NOT NULL COLLATE pg_catalog."C",
    category text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.sponsor_source (
    paths text[] NOT NULL,
    archive_stamp bigint NOT NULL
);
CREATE TABLE public.stats_days (
    host text NOT NULL,
    day date NOT NULL,
    received bigint NOT NULL,
    sent bigint NOT NULL
);
CREATE TABLE public.stats_hosts (
    host text NOT NULL,
    seen_at timestamp with time zone NOT NULL,
    reading text NOT NULL
);
CREATE TABLE public.stats_samples (
    host text NOT NULL,
    start timestamp with time zone NOT NULL,
    seconds double precision NOT NULL,
    received bigint NOT NULL,
    sent bigint NOT NULL,
    free_memory bigint NOT NULL
);
CREATE TABLE public.stats_sizes (
    day date NOT NULL,
    root text NOT NULL,
    bytes bigint NOT NULL,
    measured_at timestamp with time zone NOT NULL
);
CREATE TABLE public.transcripts (
    video_id text NOT NULL COLLATE pg_catalog."C",
    language text NOT NULL,
    starts real[] NOT NULL,
    lines text[] NOT NULL,
    words text NOT NULL
);
CREATE TABLE public.video_details (
    id text NOT NULL COLLATE pg_catalog."C",
    details text NOT NULL
);
CREATE TABLE public.video_files (
    folder text NOT NULL COLLATE pg_catalog."C",
    item text NOT NULL COLLATE pg_catalog."C",
    path text NOT NULL COLLATE pg_catalog."C",
    video_id text NOT NULL COLLATE pg_catalog."C",
    size bigint NOT NULL,
    width integer NOT NULL,
    height integer NOT NULL,
    audio_only boolean NOT NULL,
    copy_height integer NOT NULL,
    broken boolean NOT NULL,
    picture text,
    picture_stamp text NOT NULL
);
CREATE TABLE public.video_revision (
    revision bigint NOT NULL,
    in_bulk bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.videos (
    id text NOT NULL COLLATE pg_catalog."C",
    number integer NOT NULL,
    origin text,
    described boolean NOT NULL,
    channel_id text NOT NULL COLLATE pg_catalog."C",
    title text NOT NULL,
    title_key text NOT NULL COLLATE pg_catalog."C",
    published timestamp with time zone,
    sort_at timestamp with time zone NOT NULL,
    added_at timestamp with time zone NOT NULL,
    duration double precision NOT NULL,
    views bigint NOT NULL,
    fingerprint bigint NOT NULL,
    missing boolean NOT NULL,
    play_path text NOT NULL,
    width integer NOT NULL,
    height integer NOT NULL,
    audio_only boolean NOT NULL,
    picture_stamp text NOT NULL
);
CREATE SEQUENCE public.videos_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.videos_number_seq OWNED BY public.videos.number;
CREATE TABLE public.watched_videos (
    profile text NOT NULL COLLATE pg_catalog."C",
    video_id text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.word_postings (
    field text NOT NULL COLLATE pg_catalog."C",
    bucket integer NOT NULL,
    postings bytea NOT NULL,
    first_word bytea,
    last_word bytea
);
ALTER TABLE ONLY public.word_postings ALTER COLUMN postings SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.downloads ALTER COLUMN number SET DEFAULT nextval('public.downloads_number_seq'::regclass);
ALTER TABLE ONLY public.migrations ALTER COLUMN schemaversionsid SET DEFAULT nextval('public.migrations_schemaversionsid_seq'::regclass);
ALTER TABLE ONLY public.videos ALTER COLUMN number SET DEFAULT nextval('public.videos_number_seq'::regclass);
COPY public.apod_gaps (site, day, sync, may_pass) FROM stdin;
\.
COPY public.apod_pages (folder, item, day, card, needs, content, words) FROM stdin;
\.
COPY public.backup_tables (name, condition, after_restore) FROM stdin;
grain_states	true	\N
grain_reminders	true	\N
watched_videos	true	\N
series	true	\N
entry_files	true	\N
episode_videos	true	\N
course_lines	true	\N
fetched_sponsor_segments	true	\N
download_holds	true	\N
source_notes	true	\N
source_omissions	true	\N
apod_gaps	true	\N
stats_hosts	true	\N
stats_samples	true	\N
stats_days	true	\N
stats_sizes	true	\N
downloads	true	SELECT setval('downloads_number_seq', max(number)) FROM downloads
catalogue	true	UPDATE catalogue SET missing = true
videos	NOT described OR missing OR id LIKE '%~%'	UPDATE videos SET missing = true; SELECT setval('videos_number_seq', max(number)) FROM videos
video_details	id IN (SELECT id FROM videos WHERE NOT described OR missing OR id LIKE '%~%')	\N
channels	id IN (SELECT channel_id FROM videos WHERE NOT described OR missing OR id LIKE '%~%')	\N
\.
COPY public.card_revisions (source, revision) FROM stdin;
watched_videos	2
playlist_entries	9
videos	15
channels	22
playlists	11
\.
COPY public.catalogue (id, shelf, collection, work, slot, folder, item, path, home, fingerprint, modified_ticks, duration, missing, contents, reading) FROM stdin;
57a98d602ff5984f	podcasts	audio/podcasts/Old Radio	57a98d602ff5984f	audio/podcasts/Old Radio/one	audio/podcasts/Old Radio	one.mp3/ad35e093bbee5114	audio/podcasts/Old Radio/one.mp3	audio/podcasts/Old Radio	5349326073639907014	638448912000000000	2.16	f	{"size":2428,"width":0,"height":0,"audio_languages":[],"subtitles":[],"poster":null,"still":null}	{"words":"one ","title":null,"date":null,"notes":null,"chapters":[],"copy":null}
87fa55425312182e	series	show	87fa55425312182e	2  1  	video/series/Show/Season 2	S02E01.mkv/e2beb45a148b6840	video/series/Show/Season 2/S02E01.mkv	video/series/Show	-55032466071540080	638448912000000000	2.128	f	{"size":3934,"width":160,"height":90,"audio_languages":[],"subtitles":[],"poster":null,"still":null}	{"series":{"title":"Show","year":null,"season":null},"name":{"season":2,"episode":1,"ending_episode":null,"date":null,"part":null,"title":null,"folder":null}}
69a5c0309d897b11	series	show	69a5c0309d897b11	1  2  	video/series/Show/Season 1	S01E02.mkv/a806f988e9351c9d	video/series/Show/Season 1/S01E02.mkv	video/series/Show	-6220821743370542658	638448912000000000	2.128	f	{"size":3934,"width":160,"height":90,"audio_languages":[],"subtitles":[],"poster":null,"still":null}	{"series":{"title":"Show","year":null,"season":null},"name":{"season":1,"episode":2,"ending_episode":null,"date":null,"part":null,"title":null,"folder":null}}
8879ddf573f4fce9	series	cafe	8879ddf573f4fce9	1  1  	video/series/Café	S01E01.mkv/c7b14e354cafe627	video/series/Café/S01E01.mkv	video/series/Café	36857224462928380	638448912000000000	2.128	f	{"size":3926,"width":160,"height":90,"audio_languages":[],"subtitles":[],"poster":null,"still":null}	{"series":{"title":"Café","year":null,"season":null},"name":{"season":1,"episode":1,"ending_episode":null,"date":null,"part":null,"title":null,"folder":null}}
fa662a6c5bc65654	movies		fa662a6c5bc65654	other 2001	video/movies	Other (2001).mkv/e5c41ce7d0c0946a	video/movies/Other (2001).mkv	\N	-349291786102918724	638448912000000000	2.128	f	{"size":3926,"width":160,"height":90,"audio_languages":[],"subtitles":[],"poster":null,"still":null}	{"title":"Other","year":2001,"part":null}
5c93d1de7240b42a	series	show	5c93d1de7240b42a	1  1  	video/series/Show/Season 1	Show - 1x01 - Pilot.mkv/8101741752a135e1	video/series/Show/Season 1/Show - 1x01 - Pilot.mkv	video/series/Show	-8755184489272258931	638448912000000000	2.128	f	{"size":3934,"width":160,"height":90,"audio_languages":[],"subtitles":[],"poster":null,"still":null}	{"series":{"title":"Show","year":null,"season":null},"name":{"season":1,"episode":1,"ending_episode":null,"date":null,"part":null,"title":"Pilot","folder":null}}
93c7771ec18761e8	movies		93c7771ec18761e8	film 2000	video/movies	Film (2000).mkv/d9207e1be86fa967	video/movies/Film (2000).mkv	\N	-1373386911846159844	638448912000000000	2.128	f	{"size":3925,"width":160,"height":90,"audio_languages":[],"subtitles":[],"poster":null,"still":null}	{"title":"Film","year":2000,"part":null}
\.
COPY public.catalogue_revision (revision) FROM stdin;
14
\.
COPY public.channel_listings (channel, videos, listed_at) FROM stdin;
\.
COPY public.channels (id, title, title_key, words, description, handle, followers, avatar, avatar_stamp, banner, banner_stamp, folder, item, titled_at, video_count, duration, newest_at) FROM stdin;
UCbbbbbbbbbbbbbbbbbbbbbb	Channel B	channel b	'b' 'channel'	\N	\N	\N	\N	\N	\N	\N	\N	\N	2020-01-02 00:00:00+00	1	600	2020-01-02 00:00:00+00
UCaaaaaaaaaaaaaaaaaaaaaa	Channel A	channel a	'a' 'channel'	\N	\N	\N	\N	\N	\N	\N	\N	\N	2020-01-02 00:00:00+00	2	1200	2020-01-02 00:00:00+00
home	home	home	'home'	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	1	2.128	2024-03-01 12:00:00+00
\.
COPY public.cluster_silos (cluster_id, address, port, generation, silo_name, host_name, status, proxy_port, suspect_times, started_at, alive_at) FROM stdin;
lada	127.0.0.1	14363	157162635	lada-6d237640	household	6	0	127.0.0.1:14363@157162635,2026-12-25 00:17:26.438 GMT	2026-12-25 00:17:15.969537+00	2026-12-25 00:17:26.438201+00
\.
COPY public.cluster_versions (cluster_id, version) FROM stdin;
lada	4
\.
COPY public.course_lines (url, directory, source, is_gone) FROM stdin;
\.
COPY public.download_folders (path, download) FROM stdin;
/srv/archive/audio/podcasts/Shed Radio/.lada-a2cf2f199e984760	82cc99066f1cc14fb03b73da
\.
COPY public.download_holds (host, failures, until, reason, is_asked_for) FROM stdin;
\.
COPY public.download_tallies (family, state, weight, has_fetched, has_error, count) FROM stdin;
	2	1	f	f	1
44b1e7d5eaa5ef7f8f656ba6	3	0	f	t	1
	0	0	f	f	1
\.
COPY public.downloads (id, number, kind, title, host, arguments, single_order, source, task, priority, weight, state, is_held, due_at, claim, failures, doubts, done_bytes, total_bytes, needed_bytes, speed, has_fetched, summary, error, log, is_unreported, created_at, ended_at) FROM stdin;
44b1e7d5eaa5ef7f8f656ba6	1	sync	Shed Radio	127.0.0.1:14362	{"kind":"podcast","is_full":false,"is_by_hand":false}	\N	86fbec197df5	44b1e7d5eaa5ef7f8f656ba6	20	1	2	f	2026-12-25 00:17:23.272456+00	1	0	0	0	0	0	445.21287833902204	f	Listed 1 episode	\N	\N	f	2026-12-25 00:17:23.272456+00	2026-12-25 00:17:23.969115+00
82cc99066f1cc14fb03b73da	2	episode	Episode 1	127.0.0.1:14362	{"id":"2ac56b9d8ee98f7a","url":"http://127.0.0.1:14362/gone.ogg","folder":"audio/podcasts/Shed Radio","stem":"2024-03-01 Episode 1","extension":".ogg"}	\N	86fbec197df5	44b1e7d5eaa5ef7f8f656ba6	0	0	3	f	2026-12-25 00:17:24.042731+00	1	1	0	0	0	0	0	f	\N	127.0.0.1:14362 answered 404 Not Found.	127.0.0.1:14362 answered 404 Not Found.	t	2026-12-25 00:17:23.969115+00	2026-12-25 00:17:24.042731+00
c10be90eac8cd9f60c95ff94	3	file	downloads/waiting.bin	127.0.0.1:14362	{"url":"http://127.0.0.1:14362/waiting.bin","path":"downloads/waiting.bin"}	{"url":"http://127.0.0.1:14362/waiting.bin","directory":null,"rules":{},"given":null}	\N	c10be90eac8cd9f60c95ff94	30	0	0	f	2026-12-25 00:17:25.09408+00	0	0	0	0	0	0	0	f	\N	\N	\N	f	2026-12-25 00:17:25.09408+00	\N
\.
COPY public.entry_files (entry, file, held_since) FROM stdin;
\.
COPY public.episode_videos (episode, channel, video, title, duration, is_corrected, cut_for) FROM stdin;
\.
COPY public.fetched_sponsor_segments (start_time, end_time, video_duration, score, locked, video_id, category) FROM stdin;
\.
COPY public.folder_pictures (folder, path, stamp) FROM stdin;
\.
COPY public.grain_reminders (service_id, grain_id, name, starts_at, period_ms, grain_hash, version) FROM stdin;
lada	scan/k:	schedule	2026-12-25 01:17:17.152275+00	3600000	-294891163	0
lada	task/k:3717093590e2	resume	2026-12-25 00:18:26.2785+00	60000	1004399504	0
\.
COPY public.grain_states (service_id, state_name, key_high, key_low, key_text, payload, version, modified_at) FROM stdin;
lada	account	0	0	k:admin	\\x7b2250617373776f726448617368223a2270626b6466322d7368613531323a3232303030303a4a457842496d7658574272484e4a5255595a784269673d3d3a644743447559396b52526f71684d496968443346757654366b6e6f767a59465c75303032427052355c753030324266704575784f343d222c225374616d70223a223130386162323834626430343437666233373861353034383861306537396633222c22497341646d696e223a66616c73652c224c696e6b4b6579223a226564626463333563313138326631326461616364366262306132313563306461227d	1	2026-12-25 00:17:17.772782+00
lada	task-list	0	0	k:	\\x7b22496473223a5b22333731373039333539306532222c22383166656263633032656164222c22333365353830313032323866222c22396462623966383431313731222c22636536393337303362356238225d7d	5	2026-12-25 00:17:26.275765+00
lada	task	0	0	k:3717093590e2	\\x7b224964223a22333731373039333539306532222c224b696e64223a227363616e222c225374617465223a302c2250726f6772657373223a302c2253756d6d617279223a6e756c6c2c224572726f72223a6e756c6c2c22437265617465644174223a22323032362d31322d32355430303a31373a32362e323739383835382b30303a3030222c22456e6465644174223a6e756c6c2c22417267756d656e7473223a6e756c6c7d	1	2026-12-25 00:17:26.280306+00
lada	task	0	0	k:9dbb9f841171	\\x7b224964223a22396462623966383431313731222c224b696e64223a227363616e222c225374617465223a322c2250726f6772657373223a312c2253756d6d617279223a22436865636b65642031352066696c65733b206e6f7468696e67206368616e676564222c224572726f72223a6e756c6c2c22437265617465644174223a22323032362d31322d32355430303a31373a31382e383939363837322b30303a3030222c22456e6465644174223a22323032362d31322d32355430303a31373a32302e363238303135392b30303a3030222c22417267756d656e7473223a6e756c6c7d	2	2026-12-25 00:17:20.633231+00
lada	account	0	0	k:first	\\x7b2250617373776f726448617368223a2270626b6466322d7368613531323a3232303030303a315a363877577a643374363831772f58375358534a513d3d3a716968532f5879793145775543325534726730336446786a516651477a50434f6b43517a633733414c78633d222c225374616d70223a223632626565393634376338396439633238343830376531366137326139373464222c22497341646d696e223a66616c73652c224c696e6b4b6579223a226430636661373336343035313234626233643439383464353834316339313464227d	1	2026-12-25 00:17:21.159324+00
lada	task	0	0	k:ce693703b5b8	\\x7b224964223a22636536393337303362356238222c224b696e64223a227363616e222c225374617465223a322c2250726f6772657373223a312c2253756d6d617279223a22436865636b65642031352066696c65733b2072656164203132206e6577206f72206368616e676564206974656d73222c224572726f72223a6e756c6c2c22437265617465644174223a22323032362d31322d32355430303a31373a31372e333334383939382b30303a3030222c22456e6465644174223a22323032362d31322d32355430303a31373a32312e343233343133332b30303a3030222c22417267756d656e7473223a6e756c6c7d	2	2026-12-25 00:17:21.424192+00
lada	account-list	0	0	k:	\\x7b224e616d6573223a5b226669727374222c227365636f6e64225d7d	2	2026-12-25 00:17:21.687835+00
lada	account	0	0	k:second	\\x7b2250617373776f726448617368223a2270626b6466322d7368613531323a3232303030303a736335524478363733504a506b5457667731305130773d3d3a697a31457871465a6d5a576e755c7530303242747370653153714b4e733262746d373744787152394630313363624a593d222c225374616d70223a226238393035353633363234323734663535643831636165353135623462623334222c22497341646d696e223a66616c73652c224c696e6b4b6579223a223734666637356466366233313735306461383031386131313762326262663866227d	1	2026-12-25 00:17:22.096785+00
lada	recent-series	0	0	k:user:first	\\x7b22496473223a5b2273686f77225d7d	1	2026-12-25 00:17:22.700027+00
lada	scan	0	0	k:	\\x7b224c61746573745461736b223a22333731373039333539306532227d	4	2026-12-25 00:17:26.281235+00
lada	recent-series	0	0	k:user:second	\\x7b22496473223a5b2273686f77225d7d	1	2026-12-25 00:17:22.968349+00
lada	source	0	0	k:86fbec197df5	\\x7b224964223a22383666626563313937646635222c224b696e64223a22706f6463617374222c224f72646572223a7b2255726c223a22687474703a2f2f3132372e302e302e313a31343336322f666565642e786d6c222c224469726563746f7279223a6e756c6c2c2252756c6573223a7b7d2c22476976656e223a6e756c6c7d2c225363686564756c65223a226f6666222c224973506175736564223a66616c73652c224c61737452756e223a22323032362d31322d32355430303a31373a32332e333334363939342b30303a3030222c224e65787452756e223a6e756c6c2c224c61737453796e63223a22343462316537643565616135656637663866363536626136227d	3	2026-12-25 00:17:24.102274+00
lada	series	0	0	k:show	\\x7b224f72646572696e67223a302c22556e6f726465726564536561736f6e73223a5b5d2c2250726f66696c6573223a7b22757365723a6669727374223a7b224d61726b73223a7b2235633933643164653732343062343261223a7b2257617463686564223a747275652c225475726e223a312c224973526570656174223a66616c73657d7d2c22417564696f4c616e6775616765223a22667265222c22506c6179696e67223a6e756c6c2c22536572766564223a7b7d2c2252617465223a312e327d2c22757365723a7365636f6e64223a7b224d61726b73223a7b2236396135633033303964383937623131223a7b2257617463686564223a747275652c225475726e223a312c224973526570656174223a66616c73657d7d2c22417564696f4c616e6775616765223a22667265222c22506c6179696e67223a6e756c6c2c22536572766564223a7b7d2c2252617465223a312e337d7d7d	4	2026-12-25 00:17:22.981414+00
lada	movie-tags	0	0	k:	\\x7b224d6f766965734279546167223a7b2244725c75303046346c65223a5b2239336337373731656331383736316538225d2c225365656e207477696365223a5b2266613636326136633562633635363534225d7d7d	2	2026-12-25 00:17:23.033043+00
lada	playlist	0	0	k:PL-cda022ddb078	\\x7b224b696e64223a302c225469746c65223a225069636b6564205c75303032325c75303046435c7530303232222c224465736372697074696f6e223a2254776f5c6e6c696e6573222c22566964656f73223a5b2264656c65746564222c227365636f6e64222c226669727374222c2266696c652d66653830663266643466326563316437225d2c224368696c6472656e223a5b5d2c2246696c746572223a7b224368616e6e656c73223a5b5d2c2253697465223a6e756c6c2c224578636c7564657353697465223a66616c73652c2254657874223a6e756c6c2c2246726f6d223a6e756c6c2c22556e74696c223a6e756c6c2c224c656173745365636f6e6473223a6e756c6c2c224d6f73745365636f6e6473223a6e756c6c2c224c656173744c696e6573223a6e756c6c2c224d6f73744c696e6573223a6e756c6c2c2257617463686564223a6e756c6c7d7d	2	2026-12-25 00:17:23.121282+00
lada	source-list	0	0	k:	\\x7b22456e7472696573223a7b22383666626563313937646635223a7b224b696e64223a22706f6463617374222c2255726c223a22687474703a2f2f3132372e302e302e313a31343336322f666565642e786d6c222c22476976656e223a6e756c6c7d2c22346366343263373830663634223a7b224b696e64223a22796f7574756265222c2255726c223a2268747470733a2f2f7777772e796f75747562652e636f6d2f6368616e6e656c2f554361616161616161616161616161616161616161616161222c22476976656e223a6e756c6c7d7d7d	3	2026-12-25 00:17:24.139124+00
lada	playlist	0	0	k:PL-2b8f141439de	\\x7b224b696e64223a322c225469746c65223a225365656e222c224465736372697074696f6e223a6e756c6c2c22566964656f73223a5b5d2c224368696c6472656e223a5b5d2c2246696c746572223a7b224368616e6e656c73223a5b5d2c2253697465223a6e756c6c2c224578636c7564657353697465223a66616c73652c2254657874223a6e756c6c2c2246726f6d223a6e756c6c2c22556e74696c223a6e756c6c2c224c656173745365636f6e6473223a6e756c6c2c224d6f73745365636f6e6473223a6e756c6c2c224c656173744c696e6573223a6e756c6c2c224d6f73744c696e6573223a6e756c6c2c2257617463686564223a747275657d7d	1	2026-12-25 00:17:23.144378+00
lada	playlist-index	0	0	k:	\\x7b22496473223a5b22504c2d636461303232646462303738222c22504c2d326238663134313433396465222c22504c2d346238613637636436616139225d7d	3	2026-12-25 00:17:23.154384+00
lada	playlist	0	0	k:PL-4b8a67cd6aa9	\\x7b224b696e64223a312c225469746c65223a22506172656e74222c224465736372697074696f6e223a6e756c6c2c22566964656f73223a5b5d2c224368696c6472656e223a5b22504c2d636461303232646462303738225d2c2246696c746572223a7b224368616e6e656c73223a5b5d2c2253697465223a6e756c6c2c224578636c7564657353697465223a66616c73652c2254657874223a6e756c6c2c2246726f6d223a6e756c6c2c22556e74696c223a6e756c6c2c224c656173745365636f6e6473223a6e756c6c2c224d6f73745365636f6e6473223a6e756c6c2c224c656173744c696e6573223a6e756c6c2c224d6f73744c696e6573223a6e756c6c2c2257617463686564223a6e756c6c7d7d	1	2026-12-25 00:17:23.158939+00
lada	source	0	0	k:4cf42c780f64	\\x7b224964223a22346366343263373830663634222c224b696e64223a22796f7574756265222c224f72646572223a7b2255726c223a2268747470733a2f2f7777772e796f75747562652e636f6d2f6368616e6e656c2f554361616161616161616161616161616161616161616161222c224469726563746f7279223a6e756c6c2c2252756c6573223a7b2273686f727473223a2266616c7365227d2c22476976656e223a6e756c6c7d2c225363686564756c65223a2233302033202a202a202a222c224973506175736564223a747275652c224c61737452756e223a6e756c6c2c224e65787452756e223a22323032362d31322d32355430303a31373a32342e313431393936382b30303a3030222c224c61737453796e63223a6e756c6c7d	1	2026-12-25 00:17:24.142437+00
lada	task	0	0	k:33e58010228f	\\x7b224964223a22333365353830313032323866222c224b696e64223a22696d706f7274222c225374617465223a332c2250726f6772657373223a302c2253756d6d617279223a6e756c6c2c224572726f72223a227365636f6e642e696e666f2e6a736f6e2063616e6e6f7420626520696d706f727465643a206974206973206e6f204f504d4c2066696c652e222c22437265617465644174223a22323032362d31322d32355430303a31373a32342e313836333537312b30303a3030222c22456e6465644174223a22323032362d31322d32355430303a31373a32342e3233303633332b30303a3030222c22417267756d656e7473223a5b226f706d6c222c222f7372762f617263686976652f796f75747562652f622f7365636f6e642e696e666f2e6a736f6e225d7d	2	2026-12-25 00:17:24.231477+00
lada	task	0	0	k:81febcc02ead	\\x7b224964223a22383166656263633032656164222c224b696e64223a227363616e222c225374617465223a322c2250726f6772657373223a312c2253756d6d617279223a22436865636b65642031342066696c65733b20726561642033206e6577206f72206368616e676564206974656d733b203420676f6e65206f72206d6f766564222c224572726f72223a6e756c6c2c22437265617465644174223a22323032362d31322d32355430303a31373a32342e323534363738392b30303a3030222c22456e6465644174223a22323032362d31322d32355430303a31373a32352e3033373333332b30303a3030222c22417267756d656e7473223a6e756c6c7d	2	2026-12-25 00:17:25.037846+00
lada	download-queue	0	0	k:	\\x7b22506175736564223a747275652c2241744f6e6365223a352c22506572486f7374223a322c2242616e647769647468223a323030303030302c225175696574486f757273223a6e756c6c7d	1	2026-12-25 00:17:25.057581+00
\.
COPY public.installation (id) FROM stdin;
4376c327
\.
COPY public.migrations (schemaversionsid, scriptname, applied) FROM stdin;
1	0001_orleans.sql	2026-12-25 00:17:14.99967
2	0002_access.sql	2026-12-25 00:17:15.011961
3	0003_scanning.sql	2026-12-25 00:17:15.020238
4	0004_words.sql	2026-12-25 00:17:15.02429
5	0005_youtube.sql	2026-12-25 00:17:15.05435
6	0006_catalogue.sql	2026-12-25 00:17:15.066256
7	0007_series.sql	2026-12-25 00:17:15.070624
8	0008_sponsorblock.sql	2026-12-25 00:17:15.07865
9	0009_watched_videos.sql	2026-12-25 00:17:15.081852
10	0010_card_revisions.sql	2026-12-25 00:17:15.088744
11	0011_downloads.sql	2026-12-25 00:17:15.112629
12	0012_transcripts.sql	2026-12-25 00:17:15.118548
13	0013_feeds.sql	2026-12-25 00:17:15.121446
14	0014_podcasts.sql	2026-12-25 00:17:15.134528
15	0015_lectures.sql	2026-12-25 00:17:15.139238
16	0016_apod.sql	2026-12-25 00:17:15.146082
17	0017_stats.sql	2026-12-25 00:17:15.156366
18	0018_photos.sql	2026-12-25 00:17:15.162297
19	0019_music.sql	2026-12-25 00:17:15.171
20	0020_backups.sql	2026-12-25 00:17:15.175474
21	0021_large_archives.sql	2026-12-25 00:17:15.178874
22	0022_newest_files.sql	2026-12-25 00:17:15.181253
\.
COPY public.music_albums (id, artist_id, guest_ids, artist_rank, title_rank, year, added_at, words, content) FROM stdin;
64e06fcaafacef31	c623f31de302cca6	{}	band	album	0	2024-03-01 12:00:00+00	'album' 'band'	{"id":"64e06fcaafacef31","title":"Album","artist":"Band","year":0,"tracks":1,"duration":0.864,"stamp":"6bc8e8ec592a8981","picture":null,"media":"audio/music/Band/Album/01 Song.mp3"}
\.
COPY public.music_tracks (id, album_id, words, content) FROM stdin;
301232ca1bcff411	64e06fcaafacef31	'band' 'song'	{"id":"301232ca1bcff411","path":"audio/music/Band/Album/01 Song.mp3","album_id":"64e06fcaafacef31","title":"Song","artists":["Band"],"album":"Album","disc":0,"number":1,"tags":{"title":null,"artists":[],"album":null,"album_artist":null,"disc":0,"number":0,"year":0,"is_compilation":false,"has_picture":false,"duration":0.864},"picture":null,"stamp":8645055198154247799,"modified":"2024-03-01T12:00:00Z"}
\.
COPY public.orleansquery (querykey, querytext) FROM stdin;
ReadFromStorageKey	\n    SELECT payload AS "PayloadBinary", version AS "Version" FROM grain_states\n    WHERE (service_id, state_name, key_text, key_high, key_low)\n        = (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1)\n
WriteToStorageKey	\n    WITH updated AS (\n        UPDATE grain_states SET payload = @PayloadBinary, version = version + 1, modified_at = now()\n        WHERE (service_id, state_name, key_text, key_high, key_low, version)\n            = (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, @GrainStateVersion)\n        RETURNING version\n    ), inserted AS (\n        INSERT INTO grain_states (service_id, state_name, key_text, key_high, key_low, payload, version)\n        SELECT @ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, @PayloadBinary, 1\n        WHERE @GrainStateVersion IS NULL\n        ON CONFLICT DO NOTHING\n        RETURNING version\n    )\n    SELECT coalesce((SELECT version FROM updated), (SELECT version FROM inserted), @GrainStateVersion) AS "NewGrainStateVersion"\n
ClearStorageKey	\n    UPDATE grain_states SET payload = NULL, version = version + 1, modified_at = now()\n    WHERE (service_id, state_name, key_text, key_high, key_low, version)\n        = (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, @GrainStateVersion)\n    RETURNING version\n
DeleteStorageKey	\n    DELETE FROM grain_states\n    WHERE (service_id, state_name, key_text, key_high, key_low, version)\n        = (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @GrainIdN0, @GrainIdN1, @GrainStateVersion)\n    RETURNING version + 1\n
InsertMembershipVersionKey	\n    WITH inserted AS (INSERT INTO cluster_versions VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)\n    SELECT EXISTS (SELECT FROM inserted)\n
InsertMembershipKey	\n    WITH expected AS (\n        SELECT cluster_id FROM cluster_versions WHERE cluster_id = @DeploymentId AND version = @Version FOR UPDATE\n    ), changed AS (\n        INSERT INTO cluster_silos (cluster_id, address, port, generation, silo_name, host_name, status, proxy_port, started_at, alive_at)\n        SELECT cluster_id, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, @StartTime, @IAmAliveTime\n        FROM expected\n        ON CONFLICT DO NOTHING\n        RETURNING cluster_id\n    ), raised AS (\n        UPDATE cluster_versions SET version = version + 1 WHERE cluster_id IN (SELECT cluster_id FROM changed) RETURNING 1\n    )\n    SELECT EXISTS (SELECT FROM raised)\n
UpdateMembershipKey	\n    WITH expected AS (\n        SELECT cluster_id FROM cluster_versions WHERE cluster_id = @DeploymentId AND version = @Version FOR UPDATE\n    ), changed AS (\n        UPDATE cluster_silos SET status = @Status, suspect_times = @SuspectTimes, alive_at = greatest(alive_at, @IAmAliveTime)\n        WHERE cluster_id IN (SELECT cluster_id FROM expected) AND (address, port, generation) = (@Address, @Port, @Generation)\n        RETURNING cluster_id\n    ), raised AS (\n        UPDATE cluster_versions SET version = version + 1 WHERE cluster_id IN (SELECT cluster_id FROM changed) RETURNING 1\n    )\n    SELECT EXISTS (SELECT FROM raised)\n
UpdateIAmAlivetimeKey	\n    UPDATE cluster_silos SET alive_at = greatest(alive_at, @IAmAliveTime)\n    WHERE (cluster_id, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)\n
MembershipReadAllKey	\n    SELECT address AS "Address", port AS "Port", generation AS "Generation", silo_name AS "SiloName",\n        host_name AS "HostName", status AS "Status", proxy_port AS "ProxyPort", suspect_times AS "SuspectTimes",\n        started_at AS "StartTime", alive_at AS "IAmAliveTime", version AS "Version"\n    FROM cluster_versions LEFT JOIN cluster_silos USING (cluster_id)\n    WHERE cluster_id = @DeploymentId\n
MembershipReadRowKey	\n    SELECT address AS "Address", port AS "Port", generation AS "Generation", silo_name AS "SiloName",\n        host_name AS "HostName", status AS "Status", proxy_port AS "ProxyPort", suspect_times AS "SuspectTimes",\n        started_at AS "StartTime", alive_at AS "IAmAliveTime", version AS "Version"\n    FROM cluster_versions v\n    LEFT JOIN cluster_silos s ON (s.cluster_id, address, port, generation) = (v.cluster_id, @Address, @Port, @Generation)\n    WHERE v.cluster_id = @DeploymentId\n
GatewaysQueryKey	\n    SELECT address AS "Address", proxy_port AS "ProxyPort", generation AS "Generation" FROM cluster_silos\n    WHERE cluster_id = @DeploymentId AND status = @Status AND proxy_port > 0\n
CleanupDefunctSiloEntriesKey	\n    DELETE FROM cluster_silos WHERE cluster_id = @DeploymentId AND alive_at < @IAmAliveTime AND status <> 3\n
DeleteMembershipTableEntriesKey	\n    DELETE FROM cluster_versions WHERE cluster_id = @DeploymentId\n
UpsertReminderRowKey	\n    INSERT INTO grain_reminders VALUES (@ServiceId, @GrainId, @ReminderName, @StartTime, @Period, @GrainHash, 0)\n    ON CONFLICT (service_id, grain_id, name) DO UPDATE\n    SET starts_at = excluded.starts_at, period_ms = excluded.period_ms, version = grain_reminders.version + 1\n    RETURNING version AS "Version"\n
ReadReminderRowKey	\n    SELECT grain_id AS "GrainId", name AS "ReminderName", starts_at AS "StartTime", period_ms AS "Period", version AS "Version"\n    FROM grain_reminders WHERE (service_id, grain_id, name) = (@ServiceId, @GrainId, @ReminderName)\n
ReadReminderRowsKey	\n    SELECT grain_id AS "GrainId", name AS "ReminderName", starts_at AS "StartTime", period_ms AS "Period", version AS "Version"\n    FROM grain_reminders WHERE (service_id, grain_id) = (@ServiceId, @GrainId)\n
ReadRangeRows1Key	\n    SELECT grain_id AS "GrainId", name AS "ReminderName", starts_at AS "StartTime", period_ms AS "Period", version AS "Version"\n    FROM grain_reminders WHERE service_id = @ServiceId AND grain_hash > @BeginHash AND grain_hash <= @EndHash\n
ReadRangeRows2Key	\n    SELECT grain_id AS "GrainId", name AS "ReminderName", starts_at AS "StartTime", period_ms AS "Period", version AS "Version"\n    FROM grain_reminders WHERE service_id = @ServiceId AND (grain_hash > @BeginHash OR grain_hash <= @EndHash)\n
DeleteReminderRowKey	\n    WITH deleted AS (\n        DELETE FROM grain_reminders\n        WHERE (service_id, grain_id, name, version) = (@ServiceId, @GrainId, @ReminderName, @Version)\n        RETURNING 1\n    )\n    SELECT EXISTS (SELECT FROM deleted)\n
DeleteReminderRowsKey	\n    DELETE FROM grain_reminders WHERE service_id = @ServiceId\n
\.
COPY public.photos (id, folder, item, stamp, size, taken, is_dated, utc_offset, model, orientation, width, height, latitude, longitude, duration, rank) FROM stdin;
\.
COPY public.playlist_entries (playlist_id, video_id, "position", listed) FROM stdin;
\.
COPY public.playlists (id, title, title_key, words, description, channel_id, channel_title, folder, item) FROM stdin;
\.
COPY public.podcast_entries (folder, id, entry, notes, words) FROM stdin;
audio/podcasts/Shed Radio	2ac56b9d8ee98f7a	{"id":"2ac56b9d8ee98f7a","stem":"2024-03-01 Episode 1","former_id":null,"source":"86fbec197df5","has_left_feed":false,"guid":null,"url":"","type":"audio/mpeg","length":1000,"title":"Episode 1","published":"2024-03-01T08:00:00+00:00","first_seen":"2026-12-25T00:17:23+00:00","facts":{"link":null,"duration":null,"picture":null,"season":null,"number":null,"kind":null,"chapters":null,"chapters_url":null},"notes":null}	\N	'1' 'episode'
\.
COPY public.podcast_pictures (folder, names) FROM stdin;
\.
COPY public.podcasts (folder, sources, addresses, head) FROM stdin;
audio/podcasts/Shed Radio	{86fbec197df5}	{6511220dcc577a97}	{"title":"Shed Radio","description":null,"author":null,"link":null,"language":null,"cover":null,"category":null,"is_explicit":false,"is_serial":false}
\.
COPY public.protection_keys (name, xml) FROM stdin;
key-ccaffb7a-6655-47e1-98d8-dd02c5eb5df7	<key id="ccaffb7a-6655-47e1-98d8-dd02c5eb5df7" version="1">\n  <creationDate>2026-12-25T00:17:16.1101494Z</creationDate>\n  <activationDate>2026-12-25T00:17:16.1101494Z</activationDate>\n  <expirationDate>2027-03-25T00:17:16.1101494Z</expirationDate>\n  <descriptor deserializerType="Microsoft.AspNetCore.DataProtection.AuthenticatedEncryption.ConfigurationModel.AuthenticatedEncryptorDescriptorDeserializer, Microsoft.AspNetCore.DataProtection, Version=10.0.0.0, Culture=neutral, PublicKeyToken=adb9793829ddae60">\n    <descriptor>\n      <encryption algorithm="AES_256_CBC" />\n      <validation algorithm="HMACSHA256" />\n      <masterKey p4:requiresEncryption="true" xmlns:p4="http://schemas.asp.net/2015/03/dataProtection">\n        <!-- Warning: the key below is in an unencrypted form. -->\n        <value>Jm14PzCP/aS3p2OPMzlILLOqazM9EQvF9S+rV7eEwHg59Y9kXopppcelRizuV/iaFXuAB1fC9fRD01079LsnJA==</value>\n      </masterKey>\n    </descriptor>\n  </descriptor>\n</key>
\.
COPY public.scan_problems (scanner, folder, item, path, reason) FROM stdin;
\.
COPY public.scanned_folders (scanner, path, stamp) FROM stdin;
youtube	youtube	-906076828500951647
youtube	youtube/b	-3555407797096303049
youtube	youtube/a	-1907210734120816613
youtube		-906076828500951647
podcasts	audio/podcasts	5604079703740606211
podcasts	audio/podcasts/Old Radio	6146527062306449649
series	video/series	5604079703740606211
series	video/series/Show	5604079703740606211
series	video/series/Show/Season 2	6563622042987598459
series	video/series/Café	-3037540698519211895
music	audio/music	5604079703740606211
music	audio/music/Band	5604079703740606211
music	audio/music/Band/Album	7055230894371797691
youtube	youtube/home	2839473678582967185
podcasts	audio/podcasts/Shed Radio	7747163571859136581
series	video/series/Show/Season 1	3383740664848880847
movies	video/movies	1812706988733215259
\.
COPY public.scanned_items (scanner, folder, item, stamp) FROM stdin;
youtube	youtube/b	second	-5360392357160131991
youtube	youtube/a	first	-2758588710340972889
podcasts	audio/podcasts/Old Radio	one.mp3/ad35e093bbee5114	6146527062306449649
series	video/series/Show/Season 2	S02E01.mkv/e2beb45a148b6840	6563622042987598459
series	video/series/Show/Season 1	S01E02.mkv/a806f988e9351c9d	-5369308496050604993
series	video/series/Café	S01E01.mkv/c7b14e354cafe627	-3037540698519211895
movies	video/movies	Other (2001).mkv/e5c41ce7d0c0946a	-1483711367504902347
music	audio/music/Band/Album	01 Song.mp3	7055230894371797691
podcasts	audio/podcasts/Shed Radio	/ledger	7747163571859136581
youtube	youtube/home	Summer	2839473678582967185
series	video/series/Show/Season 1	Show - 1x01 - Pilot.mkv/8101741752a135e1	-6876176989170409459
movies	video/movies	Film (2000).mkv/d9207e1be86fa967	6582157700203170811
\.
COPY public.series (id, name_key, title, year, title_key, words, shelf) FROM stdin;
cafe	cafe 	Café	\N	cafe	'cafe'	series
show	show 	Show	\N	show	'show'	series
\.
COPY public.source_notes (source, title, memory) FROM stdin;
86fbec197df5	Shed Radio	{"validators":{"tag":"\\"9FEF7215E494AC59\\"","modified":null},"address":"6511220dcc577a97","has_all_pages":true}
\.
COPY public.source_omissions (source, download, is_cancelled) FROM stdin;
\.
COPY public.sponsor_segments (start_time, end_time, video_duration, score, locked, video_id, category) FROM stdin;
\.
COPY public.sponsor_source (paths, archive_stamp) FROM stdin;
{}	0
\.
COPY public.stats_days (host, day, received, sent) FROM stdin;
\.
COPY public.stats_hosts (host, seen_at, reading) FROM stdin;
household	2026-12-25 00:17:16.998489+00	{"epoch":"923b61b4-b483-485b-a4fa-baf41dd328b5 net:[4026531833]","uptime":32902.7,"at":"2026-12-25T00:17:16.9984896+00:00","interfaces":{"eth0":{"received":1897566187,"sent":5142068}},"free_memory":24261926912,"total_memory":25273536512}
\.
COPY public.stats_samples (host, start, seconds, received, sent, free_memory) FROM stdin;
\.
COPY public.stats_sizes (day, root, bytes, measured_at) FROM stdin;
\.
COPY public.transcripts (video_id, language, starts, lines, words) FROM stdin;
\.
COPY public.video_details (id, details) FROM stdin;
deleted	{"description":null,"source_url":null,"likes":null,"tags":[],"chapters":[],"audio_languages":[],"subtitles":[],"cards":[],"removal":null}
second	{"description":null,"source_url":null,"likes":null,"tags":[],"chapters":[],"audio_languages":[],"subtitles":[],"cards":[],"removal":null}
first	{"description":null,"source_url":null,"likes":null,"tags":[],"chapters":[],"audio_languages":[],"subtitles":[],"cards":[],"removal":null}
file-fe80f2fd4f2ec1d7	{"description":null,"source_url":null,"likes":null,"tags":[],"chapters":[],"audio_languages":[],"subtitles":[],"cards":[],"removal":null}
\.
COPY public.video_files (folder, item, path, video_id, size, width, height, audio_only, copy_height, broken, picture, picture_stamp) FROM stdin;
youtube/b	second	youtube/b/second.mkv	second	3917	1280	720	f	0	f	\N	00a92ecf700f2f30
youtube/a	first	youtube/a/first.mkv	first	3916	1280	720	f	0	f	\N	9fda6c3398db4ab7
youtube/home	Summer	youtube/home/Summer.mkv	file-fe80f2fd4f2ec1d7	3921	160	90	f	0	f	\N	55daf211fa2ad0c3
\.
COPY public.video_revision (revision, in_bulk) FROM stdin;
5	0
\.
COPY public.videos (id, number, origin, described, channel_id, title, title_key, published, sort_at, added_at, duration, views, fingerprint, missing, play_path, width, height, audio_only, picture_stamp) FROM stdin;
second	2	youtube	t	UCbbbbbbbbbbbbbbbbbbbbbb	Title of second	title of second	2020-01-02 00:00:00+00	2020-01-02 00:00:00+00	2024-03-01 12:00:00+00	600	0	5468452899935048201	f	youtube/b/second.mkv	1280	720	f	00a92ecf700f2f30
first	3	youtube	t	UCaaaaaaaaaaaaaaaaaaaaaa	Title of first	title of first	2020-01-02 00:00:00+00	2020-01-02 00:00:00+00	2024-03-01 12:00:00+00	600	0	3163768598414739471	f	youtube/a/first.mkv	1280	720	f	9fda6c3398db4ab7
file-fe80f2fd4f2ec1d7	5	\N	f	home	Summer	summer	\N	2024-03-01 12:00:00+00	2024-03-01 12:00:00+00	2.128	0	657933647674742620	f	youtube/home/Summer.mkv	160	90	f	55daf211fa2ad0c3
deleted	1	youtube	t	UCaaaaaaaaaaaaaaaaaaaaaa	Title of deleted	title of deleted	2020-01-02 00:00:00+00	2020-01-02 00:00:00+00	2024-03-01 12:00:00+00	600	0	1548788813660822172	t	youtube/lost/deleted.mkv	1280	720	f	75f980b520747408
\.
COPY public.watched_videos (profile, video_id) FROM stdin;
user:first	file-fe80f2fd4f2ec1d7
user:second	deleted
\.
COPY public.word_postings (field, bucket, postings, first_word, last_word) FROM stdin;
video-headline	6356992	\\x0161020102	\N	\N
video-headline	6422528	\\x01620102	\N	\N
video-headline	6514688	\\x076368616e6e656c03010101	\N	\N
video-headline	6579456	\\x0764656c657465640101	\N	\N
video-headline	6711552	\\x0566697273740103	\N	\N
video-headline	6844160	\\x07686f6c69646179010404686f6d650104	\N	\N
video-headline	7300608	\\x026f6603010101	\N	\N
video-headline	7562496	\\x067365636f6e640102	\N	\N
video-headline	7629056	\\x057469746c6503010101	\N	\N
video-text	6356992	\\x0161020102	\N	\N
video-text	6422528	\\x01620102	\N	\N
video-text	6514688	\\x076368616e6e656c03010101	\N	\N
video-text	6579456	\\x0764656c657465640101	\N	\N
video-text	6710528	\\x10666538306632666434663265633164370104	\N	\N
video-text	6711552	\\x05666972737401030466696c650104	\N	\N
video-text	6844160	\\x07686f6c69646179010404686f6d650104	\N	\N
video-text	7300608	\\x026f6603010101	\N	\N
video-text	7562496	\\x067365636f6e640102	\N	\N
video-text	7629056	\\x057469746c6503010101	\N	\N
video-headline	6844160	\\x04686f6d650105	\N	\N
video-headline	7566592	\\x0673756d6d65720105	\N	\N
video-text	6501120	\\x10633333313532366466356164393261300105	\N	\N
video-text	6711552	\\x0466696c650105	\N	\N
video-text	6844160	\\x04686f6d650105	\N	\N
video-text	7566592	\\x0673756d6d65720105	\N	\N
\.
SELECT pg_catalog.setval('public.downloads_number_seq', 3, true);
SELECT pg_catalog.setval('public.migrations_schemaversionsid_seq', 22, true);
SELECT pg_catalog.setval('public.videos_number_seq', 5, true);
ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT "PK_migrations_Id" PRIMARY KEY (schemaversionsid);
ALTER TABLE ONLY public.apod_gaps
    ADD CONSTRAINT apod_gaps_pkey PRIMARY KEY (site, day);
ALTER TABLE ONLY public.apod_pages
    ADD CONSTRAINT apod_pages_pkey PRIMARY KEY (folder, item);
ALTER TABLE ONLY public.backup_tables
    ADD CONSTRAINT backup_tables_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.card_revisions
    ADD CONSTRAINT card_revisions_pkey PRIMARY KEY (source);
ALTER TABLE ONLY public.catalogue
    ADD CONSTRAINT catalogue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.channel_listings
    ADD CONSTRAINT channel_listings_pkey PRIMARY KEY (channel);
ALTER TABLE ONLY public.channels
    ADD CONSTRAINT channels_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.cluster_silos
    ADD CONSTRAINT cluster_silos_pkey PRIMARY KEY (cluster_id, address, port, generation);
ALTER TABLE ONLY public.cluster_versions
    ADD CONSTRAINT cluster_versions_pkey PRIMARY KEY (cluster_id);
ALTER TABLE ONLY public.course_lines
    ADD CONSTRAINT course_lines_pkey PRIMARY KEY (url);
ALTER TABLE ONLY public.download_folders
    ADD CONSTRAINT download_folders_pkey PRIMARY KEY (path, download);
ALTER TABLE ONLY public.download_holds
    ADD CONSTRAINT download_holds_pkey PRIMARY KEY (host);
ALTER TABLE ONLY public.download_tallies
    ADD CONSTRAINT download_tallies_pkey PRIMARY KEY (family, state, weight, has_fetched, has_error);
ALTER TABLE ONLY public.downloads
    ADD CONSTRAINT downloads_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.entry_files
    ADD CONSTRAINT entry_files_pkey PRIMARY KEY (entry);
ALTER TABLE ONLY public.episode_videos
    ADD CONSTRAINT episode_videos_pkey PRIMARY KEY (episode);
ALTER TABLE ONLY public.folder_pictures
    ADD CONSTRAINT folder_pictures_pkey PRIMARY KEY (folder);
ALTER TABLE ONLY public.grain_reminders
    ADD CONSTRAINT grain_reminders_pkey PRIMARY KEY (service_id, grain_id, name);
ALTER TABLE ONLY public.grain_states
    ADD CONSTRAINT grain_states_pkey PRIMARY KEY (service_id, state_name, key_text, key_high, key_low);
ALTER TABLE ONLY public.music_albums
    ADD CONSTRAINT music_albums_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.music_tracks
    ADD CONSTRAINT music_tracks_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.orleansquery
    ADD CONSTRAINT orleansquery_pkey PRIMARY KEY (querykey);
ALTER TABLE ONLY public.photos
    ADD CONSTRAINT photos_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.playlist_entries
    ADD CONSTRAINT playlist_entries_pkey PRIMARY KEY (playlist_id, video_id);
ALTER TABLE ONLY public.playlists
    ADD CONSTRAINT playlists_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.podcast_entries
    ADD CONSTRAINT podcast_entries_pkey PRIMARY KEY (folder, id);
ALTER TABLE ONLY public.podcast_pictures
    ADD CONSTRAINT podcast_pictures_pkey PRIMARY KEY (folder);
ALTER TABLE ONLY public.podcasts
    ADD CONSTRAINT podcasts_pkey PRIMARY KEY (folder);
ALTER TABLE ONLY public.protection_keys
    ADD CONSTRAINT protection_keys_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.scanned_folders
    ADD CONSTRAINT scanned_folders_pkey PRIMARY KEY (scanner, path);
ALTER TABLE ONLY public.scanned_items
    ADD CONSTRAINT scanned_items_pkey PRIMARY KEY (scanner, folder, item);
ALTER TABLE ONLY public.series
    ADD CONSTRAINT series_name_key_key UNIQUE (name_key);
ALTER TABLE ONLY public.series
    ADD CONSTRAINT series_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.source_notes
    ADD CONSTRAINT source_notes_pkey PRIMARY KEY (source);
ALTER TABLE ONLY public.source_omissions
    ADD CONSTRAINT source_omissions_pkey PRIMARY KEY (source, download);
ALTER TABLE ONLY public.stats_days
    ADD CONSTRAINT stats_days_pkey PRIMARY KEY (host, day);
ALTER TABLE ONLY public.stats_hosts
    ADD CONSTRAINT stats_hosts_pkey PRIMARY KEY (host);
ALTER TABLE ONLY public.stats_samples
    ADD CONSTRAINT stats_samples_pkey PRIMARY KEY (host, start);
ALTER TABLE ONLY public.stats_sizes
    ADD CONSTRAINT stats_sizes_pkey PRIMARY KEY (day, root);
ALTER TABLE ONLY public.video_details
    ADD CONSTRAINT video_details_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.videos
    ADD CONSTRAINT videos_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.watched_videos
    ADD CONSTRAINT watched_videos_pkey PRIMARY KEY (profile, video_id);
CREATE INDEX apod_pages_day_idx ON public.apod_pages USING btree (day);
CREATE INDEX apod_pages_words_idx ON public.apod_pages USING gin (words);
CREATE INDEX catalogue_fingerprint_idx ON public.catalogue USING btree (fingerprint);
CREATE INDEX catalogue_folder_item_idx ON public.catalogue USING btree (folder, item);
CREATE INDEX catalogue_shelf_collection_modified_ticks_idx ON public.catalogue USING btree (shelf, collection, modified_ticks);
CREATE INDEX catalogue_tsvector_idx ON public.catalogue USING gin (((((reading)::json ->> 'words'::text))::tsvector)) WHERE (shelf = ANY (ARRAY['podcasts'::text, 'radio'::text]));
CREATE INDEX catalogue_work_idx ON public.catalogue USING btree (work);
CREATE INDEX channels_folder_item_idx ON public.channels USING btree (folder, item);
CREATE INDEX channels_newest_at_id_idx ON public.channels USING btree (newest_at DESC NULLS LAST, id);
CREATE INDEX channels_title_key_id_idx ON public.channels USING btree (title_key, id);
CREATE INDEX channels_words_idx ON public.channels USING gin (words) WITH (fastupdate=off);
CREATE INDEX download_tallies_family_idx ON public.download_tallies USING btree (family) WHERE (count = 0);
CREATE INDEX download_tallies_state_idx ON public.download_tallies USING btree (state);
CREATE INDEX downloads_id_idx ON public.downloads USING btree (id) WHERE is_unreported;
CREATE INDEX downloads_number_idx ON public.downloads USING btree (number) WHERE (weight < 2);
CREATE INDEX downloads_priority_number_id_weight_host_due_at_is_held_idx ON public.downloads USING btree (priority DESC, number) INCLUDE (id, weight, host, due_at, is_held) WHERE (state = 0);
CREATE INDEX downloads_source_idx ON public.downloads USING btree (source);
CREATE INDEX downloads_state_ended_at_idx ON public.downloads USING btree (state, ended_at);
CREATE INDEX downloads_task_ended_at_idx ON public.downloads USING btree (task, ended_at);
CREATE INDEX downloads_task_number_idx ON public.downloads USING btree (task, number) WHERE ((error IS NOT NULL) AND (state = ANY (ARRAY[0, 3])) AND (weight < 2));
CREATE INDEX fetched_sponsor_segments_video_id_idx ON public.fetched_sponsor_segments USING btree (video_id);
CREATE INDEX grain_reminders_service_id_grain_hash_idx ON public.grain_reminders USING btree (service_id, grain_hash);
CREATE INDEX music_albums_artist_id_idx ON public.music_albums USING btree (artist_id);
CREATE INDEX music_albums_guest_ids_idx ON public.music_albums USING gin (guest_ids);
CREATE INDEX music_albums_words_idx ON public.music_albums USING gin (words);
CREATE INDEX music_tracks_album_id_idx ON public.music_tracks USING btree (album_id);
CREATE INDEX music_tracks_words_idx ON public.music_tracks USING gin (words);
CREATE INDEX photos_folder_taken_rank_idx ON public.photos USING btree (folder, taken, rank);
CREATE INDEX photos_taken_rank_idx ON public.photos USING btree (taken, rank);
CREATE INDEX playlist_entries_video_id_idx ON public.playlist_entries USING btree (video_id);
CREATE INDEX playlists_channel_id_idx ON public.playlists USING btree (channel_id);
CREATE INDEX playlists_folder_item_idx ON public.playlists USING btree (folder, item);
CREATE INDEX playlists_title_key_id_idx ON public.playlists USING btree (title_key, id);
CREATE INDEX playlists_words_idx ON public.playlists USING gin (words) WITH (fastupdate=off);
CREATE INDEX podcast_entries_words_idx ON public.podcast_entries USING gin (words);
CREATE INDEX scan_problems_scanner_folder_item_idx ON public.scan_problems USING btree (scanner, folder, item);
CREATE INDEX sponsor_segments_video ON public.sponsor_segments USING btree (video_id);
CREATE INDEX transcripts_video_id_idx ON public.transcripts USING btree (video_id);
CREATE INDEX video_files_folder_item_idx ON public.video_files USING btree (folder, item);
CREATE INDEX video_files_video_id_idx ON public.video_files USING btree (video_id);
CREATE INDEX videos_added_at_number_idx ON public.videos USING btree (added_at, number);
CREATE INDEX videos_channel_id_idx ON public.videos USING btree (channel_id) WHERE (NOT described);
CREATE INDEX videos_channel_id_sort_at_number_duration_idx ON public.videos USING btree (channel_id, sort_at, number) INCLUDE (duration);
CREATE INDEX videos_duration_number_idx ON public.videos USING btree (duration, number);
CREATE INDEX videos_number_idx ON public.videos USING btree (number);
CREATE INDEX videos_play_path_idx ON public.videos USING btree (play_path) WHERE missing;
CREATE INDEX videos_sort_at_number_idx ON public.videos USING btree (sort_at, number);
CREATE INDEX videos_sort_at_number_idx1 ON public.videos USING btree (sort_at, number) WHERE (origin IS DISTINCT FROM 'youtube'::text);
CREATE INDEX videos_title_key_number_idx ON public.videos USING btree (title_key, number);
CREATE INDEX videos_views_number_idx ON public.videos USING btree (views, number);
CREATE INDEX word_postings_field_bucket_idx ON public.word_postings USING btree (field, bucket);
CREATE TRIGGER added AFTER INSERT ON public.downloads REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.tally_downloads();
CREATE TRIGGER all_cards AFTER TRUNCATE ON public.watched_videos FOR EACH STATEMENT EXECUTE FUNCTION public.raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.channels FOR EACH STATEMENT EXECUTE FUNCTION public.raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.fetched_sponsor_segments FOR EACH STATEMENT EXECUTE FUNCTION public.raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.playlist_entries FOR EACH STATEMENT EXECUTE FUNCTION public.raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.playlists FOR EACH STATEMENT EXECUTE FUNCTION public.raise_card_revision();
CREATE TRIGGER cards AFTER UPDATE ON public.sponsor_source FOR EACH STATEMENT EXECUTE FUNCTION public.raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.videos FOR EACH STATEMENT EXECUTE FUNCTION public.raise_card_revision();
CREATE TRIGGER cards AFTER INSERT OR DELETE OR UPDATE ON public.watched_videos FOR EACH ROW EXECUTE FUNCTION public.raise_card_revision();
CREATE TRIGGER changed AFTER UPDATE ON public.downloads REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.tally_downloads();
CREATE TRIGGER removed AFTER DELETE ON public.downloads REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.tally_downloads();
ALTER TABLE ONLY public.cluster_silos
    ADD CONSTRAINT cluster_silos_cluster_id_fkey FOREIGN KEY (cluster_id) REFERENCES public.cluster_versions(cluster_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.playlist_entries
    ADD CONSTRAINT playlist_entries_playlist_id_fkey FOREIGN KEY (playlist_id) REFERENCES public.playlists(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.transcripts
    ADD CONSTRAINT transcripts_video_id_fkey FOREIGN KEY (video_id) REFERENCES public.videos(id) ON DELETE CASCADE;
