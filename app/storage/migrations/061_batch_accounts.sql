-- JSON: what became of the sheets, the suspect columns and the rows that are not bridges.
ALTER TABLE batches ADD COLUMN account TEXT NOT NULL DEFAULT '{}';
