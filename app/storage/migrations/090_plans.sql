CREATE TABLE plans (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    settings TEXT NOT NULL,  -- JSON: the title, the budget, and the other keys of a study
    made_by TEXT NOT NULL,
    made_at TEXT NOT NULL,
    revision INTEGER NOT NULL DEFAULT 1,  -- of the settings
    solved_revision INTEGER,
    solved_at TEXT,
    solves INTEGER NOT NULL DEFAULT 0,
    stock TEXT NOT NULL DEFAULT '',  -- a digest of the bridges as they were planned
    failure_en TEXT NOT NULL DEFAULT '',
    failure_ja TEXT NOT NULL DEFAULT '',
    adopted_by TEXT,
    adopted_at TEXT,
    adoption INTEGER  -- rises with each adoption
);

CREATE TABLE plan_files (
    plan_id INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE,
    name TEXT NOT NULL,
    content BLOB NOT NULL,  -- zlib
    PRIMARY KEY (plan_id, name)
);

-- Every bridge of an adopted plan, with or without a job. The latest adoption is in force.
CREATE TABLE plan_bridges (
    bridge_id INTEGER NOT NULL REFERENCES bridges ON DELETE CASCADE,
    plan_id INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE,
    entries TEXT NOT NULL,  -- JSON: what its timeline shows
    PRIMARY KEY (bridge_id, plan_id)
) WITHOUT ROWID;
CREATE INDEX plan_bridges_by_plan ON plan_bridges (plan_id);
