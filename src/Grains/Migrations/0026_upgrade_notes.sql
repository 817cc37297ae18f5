-- What an installation keeps doing because an earlier release did so. A new installation has no rows.
CREATE TABLE upgrade_notes (
    name text PRIMARY KEY
);

-- Every Lada that has been started has the state of its admin's account.
INSERT INTO upgrade_notes SELECT 'answers-any-host' WHERE EXISTS (TABLE grain_states);

INSERT INTO backup_tables (name) VALUES ('upgrade_notes');
