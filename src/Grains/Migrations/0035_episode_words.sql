-- The words of an episode's own title. The next scan fills them in.
ALTER TABLE files ADD words tsvector;
CREATE INDEX ON files USING gin (words) WHERE words IS NOT NULL;
