CREATE TABLE studies (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    span_id INTEGER NOT NULL REFERENCES spans ON DELETE CASCADE,
    name TEXT NOT NULL,
    solver TEXT NOT NULL,
    tested_on TEXT NOT NULL,  -- a date, or only a year
    by TEXT NOT NULL,
    status TEXT NOT NULL,
    result TEXT  -- JSON, once it has finished or failed
);
CREATE INDEX studies_by_span ON studies (span_id);

CREATE TABLE study_reports (
    study_id INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
    lang TEXT NOT NULL,
    html TEXT NOT NULL,
    PRIMARY KEY (study_id, lang)
);

CREATE TABLE file_contents (
    hash TEXT PRIMARY KEY,
    content BLOB NOT NULL
);

CREATE TABLE study_files (
    study_id INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
    name TEXT NOT NULL COLLATE NOCASE,
    hash TEXT NOT NULL REFERENCES file_contents,
    PRIMARY KEY (study_id, name)
);
CREATE INDEX study_files_by_hash ON study_files (hash);

CREATE TRIGGER drop_unused_contents AFTER DELETE ON study_files
WHEN NOT EXISTS (SELECT 1 FROM study_files WHERE hash = OLD.hash)
BEGIN DELETE FROM file_contents WHERE hash = OLD.hash; END;

-- JSON: a copy of the results that it was diagnosed with, which outlives the studies.
ALTER TABLE consultations ADD COLUMN studies TEXT NOT NULL DEFAULT '[]';
