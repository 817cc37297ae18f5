-- The start page shows the series with the newest files.
DROP INDEX catalogue_shelf_collection_idx;
CREATE INDEX ON catalogue (shelf, collection, modified_ticks);
