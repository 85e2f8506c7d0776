CREATE TABLE batches (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    kb_name TEXT NOT NULL,
    kb_hash TEXT NOT NULL REFERENCES knowledge,
    by TEXT NOT NULL,
    at TEXT NOT NULL,
    row_count INTEGER NOT NULL,
    unmatched TEXT NOT NULL,  -- JSON: the unused columns, by file
    unjoined INTEGER NOT NULL,
    cases BLOB NOT NULL  -- Parquet: each row's id, place, error and findings
);
