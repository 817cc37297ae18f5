-- WordIndex explains this table. The postings are packed already, and compressing them again would only cost time.
CREATE TABLE word_postings (
    field text COLLATE "C" NOT NULL,
    bucket integer NOT NULL,
    postings bytea NOT NULL
);
ALTER TABLE word_postings ALTER postings SET STORAGE EXTERNAL;
CREATE INDEX ON word_postings (field, bucket);
