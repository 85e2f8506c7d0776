-- JSON: the test cases and shipped bases of a version, by file name. NULL if they were not kept.
ALTER TABLE rule_versions ADD COLUMN other_files TEXT;

CREATE TABLE rule_drafts (
    kb_name TEXT PRIMARY KEY,
    base TEXT NOT NULL,  -- JSON: the text of each file on the disk when the draft began
    files TEXT NOT NULL,  -- JSON: the text of each file with the edits
    by TEXT NOT NULL,  -- who edited it last
    at TEXT NOT NULL,
    note TEXT NOT NULL  -- proposed as the reason when it is published
);
