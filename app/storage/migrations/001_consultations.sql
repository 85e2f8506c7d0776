CREATE TABLE knowledge (
    hash TEXT PRIMARY KEY,
    id TEXT NOT NULL,
    sources TEXT NOT NULL  -- JSON: the text of each rule file, by its name
);

CREATE TABLE bridges (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    location TEXT NOT NULL
);

CREATE TABLE spans (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    bridge_id INTEGER NOT NULL REFERENCES bridges ON DELETE CASCADE,
    name TEXT NOT NULL,
    UNIQUE (bridge_id, name)
);

CREATE TABLE consultations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    span_id INTEGER NOT NULL REFERENCES spans,
    kb_name TEXT NOT NULL,
    kb_hash TEXT NOT NULL REFERENCES knowledge,
    inspected_on TEXT NOT NULL,
    started_by TEXT NOT NULL,
    rerun_of INTEGER REFERENCES consultations ON DELETE SET NULL,
    revision INTEGER NOT NULL DEFAULT 0,
    answers TEXT NOT NULL,  -- JSON, in the order given; null is "don't know"
    summary TEXT NOT NULL  -- JSON: the class and scores that the answers give
);
CREATE INDEX consultations_by_span ON consultations (span_id, inspected_on);

CREATE TABLE answer_log (
    consultation_id INTEGER NOT NULL REFERENCES consultations ON DELETE CASCADE,
    fact TEXT NOT NULL,
    value TEXT,  -- JSON, or NULL where the answer was withdrawn
    by TEXT NOT NULL,
    at TEXT NOT NULL
);
CREATE INDEX answer_log_by_consultation ON answer_log (consultation_id);

CREATE TABLE attachments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    consultation_id INTEGER NOT NULL REFERENCES consultations ON DELETE CASCADE,
    fact TEXT NOT NULL,
    note TEXT NOT NULL,
    by TEXT NOT NULL,
    at TEXT NOT NULL,
    media_type TEXT,  -- this and the next two are NULL without a photo
    preview BLOB,
    original BLOB
);
CREATE INDEX attachments_by_consultation ON attachments (consultation_id);
