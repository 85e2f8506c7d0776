CREATE TABLE scorings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    consultation_id INTEGER NOT NULL REFERENCES consultations ON DELETE CASCADE,
    expert TEXT NOT NULL,
    years_of_experience REAL,
    scores TEXT NOT NULL,  -- JSON: from 0 to 100, by goal
    facts TEXT NOT NULL,  -- JSON: the answers that were scored, which may be changed later
    at TEXT NOT NULL,
    UNIQUE (consultation_id, expert)
);
