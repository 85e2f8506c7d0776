CREATE TABLE rule_versions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kb_name TEXT NOT NULL,
    hash TEXT NOT NULL,
    action TEXT NOT NULL,  -- found, copied, edited or restored
    by TEXT NOT NULL,
    at TEXT NOT NULL,
    note TEXT NOT NULL,
    changes TEXT NOT NULL,  -- JSON: [English, Japanese] for each change from the version before
    sources TEXT NOT NULL  -- JSON: the text of each rule file, by its name; it may not be valid
);
CREATE INDEX rule_versions_by_kb ON rule_versions (kb_name, id);
