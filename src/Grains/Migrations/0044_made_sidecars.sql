-- The sidecar files that Lada has written. They are known by these three, so a moved one stays Lada's, and an edited one does not.
CREATE TABLE made_sidecars (
    name text COLLATE "C" NOT NULL,
    size bigint NOT NULL,
    modified_ticks bigint NOT NULL,
    PRIMARY KEY (name, size, modified_ticks)
);

INSERT INTO backup_tables (name) VALUES ('made_sidecars');
