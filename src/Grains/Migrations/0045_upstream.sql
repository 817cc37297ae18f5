-- Whether an item's site still has it. An item with no row is not known either way. A row may come before its item.
CREATE TABLE upstream_items (
    item_id text COLLATE "C" PRIMARY KEY,
    is_gone boolean NOT NULL,
    -- When the site last showed that it has the item, or that it has not.
    checked_at timestamptz NOT NULL
);

-- The items that a source has listed and that its rules want, whoever has fetched them.
CREATE TABLE source_items (
    source text COLLATE "C" NOT NULL,
    item_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (source, item_id)
);
CREATE INDEX ON source_items (item_id);

INSERT INTO backup_tables (name) VALUES ('upstream_items'), ('source_items');
