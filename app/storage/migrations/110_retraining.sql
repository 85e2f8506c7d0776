-- A retraining that was started from the Learning page.
CREATE TABLE retrainings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kb_name TEXT NOT NULL,
    sources TEXT NOT NULL,  -- JSON: the rule files that it started from
    teachers TEXT NOT NULL,  -- the names of the tables
    by TEXT NOT NULL,
    at TEXT NOT NULL,
    status TEXT NOT NULL,  -- running, finished, failed or cancelled
    outcome TEXT  -- JSON: the changes and the report, or the cause of the failure
);

-- A set of cases that several engineers are asked to score.
CREATE TABLE panels (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    title TEXT NOT NULL,
    experts TEXT NOT NULL,  -- JSON: their names
    by TEXT NOT NULL,
    at TEXT NOT NULL
);

CREATE TABLE panel_cases (
    panel_id INTEGER NOT NULL REFERENCES panels ON DELETE CASCADE,
    consultation_id INTEGER NOT NULL REFERENCES consultations ON DELETE CASCADE,
    PRIMARY KEY (panel_id, consultation_id)
);
