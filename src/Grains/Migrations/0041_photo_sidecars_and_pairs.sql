-- The next scan reads every photo again, and fills these.
ALTER TABLE photos
    ADD description text,
    -- "month" or "year" where no more than that is known of its date.
    ADD known_span text,
    -- When it was taken, in UTC; null if unknown.
    ADD moment timestamp,
    -- Only that moment is known, so its local time comes from the time zone of the photos beside it.
    ADD lacks_zone boolean NOT NULL DEFAULT false,
    -- The names of the files beside it that are part of it: a Live Photo's video, and the camera's RAW file.
    ADD motion text,
    ADD raw text;
CREATE INDEX ON photos (folder, moment) WHERE moment IS NOT NULL AND NOT lacks_zone;
CREATE INDEX ON photos (id) WHERE lacks_zone;
