-- Each bridge's status, worked out ahead so that a page need not read 50,000 histories.
-- Both tables are derived. Every write that can change a status is logged by a trigger, whoever
-- makes it, and a reader first works out the logged bridges again.
CREATE TABLE standings (
    bridge_id INTEGER PRIMARY KEY,
    revision INTEGER NOT NULL,  -- the last entry of stock_changes that it has seen
    method TEXT NOT NULL,  -- names the code and policy that made it
    expires TEXT,  -- the day from which it must be worked out again
    summary TEXT NOT NULL  -- JSON
);
CREATE INDEX standings_by_revision ON standings (revision);
CREATE INDEX standings_by_method ON standings (method);
CREATE INDEX standings_by_expiry ON standings (expires);

CREATE TABLE stock_changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    bridge_id INTEGER NOT NULL
);
INSERT INTO stock_changes (bridge_id) SELECT id FROM bridges;

CREATE TRIGGER log_bridges_insert AFTER INSERT ON bridges
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.id); END;
CREATE TRIGGER log_bridges_update AFTER UPDATE ON bridges
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.id); END;
CREATE TRIGGER log_bridges_delete AFTER DELETE ON bridges
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (OLD.id); END;

CREATE TRIGGER log_spans_insert AFTER INSERT ON spans
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
CREATE TRIGGER log_spans_update AFTER UPDATE ON spans
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
CREATE TRIGGER log_spans_delete AFTER DELETE ON spans
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (OLD.bridge_id); END;

CREATE TRIGGER log_particulars_insert AFTER INSERT ON particulars
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
CREATE TRIGGER log_particulars_update AFTER UPDATE ON particulars
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
CREATE TRIGGER log_particulars_delete AFTER DELETE ON particulars
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (OLD.bridge_id); END;

CREATE TRIGGER log_recorded_inspections_insert AFTER INSERT ON recorded_inspections
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
CREATE TRIGGER log_recorded_inspections_update AFTER UPDATE ON recorded_inspections
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
CREATE TRIGGER log_recorded_inspections_delete AFTER DELETE ON recorded_inspections
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (OLD.bridge_id); END;

CREATE TRIGGER log_recorded_work_insert AFTER INSERT ON recorded_work
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
CREATE TRIGGER log_recorded_work_update AFTER UPDATE ON recorded_work
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
CREATE TRIGGER log_recorded_work_delete AFTER DELETE ON recorded_work
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (OLD.bridge_id); END;

CREATE TRIGGER log_consultations_insert AFTER INSERT ON consultations
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans WHERE id = NEW.span_id; END;
CREATE TRIGGER log_consultations_update AFTER UPDATE ON consultations
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans WHERE id = NEW.span_id; END;
CREATE TRIGGER log_consultations_delete AFTER DELETE ON consultations
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans WHERE id = OLD.span_id; END;

CREATE TRIGGER log_studies_insert AFTER INSERT ON studies
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans WHERE id = NEW.span_id; END;
CREATE TRIGGER log_studies_update AFTER UPDATE ON studies
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans WHERE id = NEW.span_id; END;
CREATE TRIGGER log_studies_delete AFTER DELETE ON studies
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans WHERE id = OLD.span_id; END;

CREATE TRIGGER log_decisions_insert AFTER INSERT ON decisions
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans s
    JOIN consultations c ON c.span_id = s.id WHERE c.id = NEW.consultation_id; END;
CREATE TRIGGER log_decisions_update AFTER UPDATE ON decisions
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans s
    JOIN consultations c ON c.span_id = s.id WHERE c.id = NEW.consultation_id; END;
CREATE TRIGGER log_decisions_delete AFTER DELETE ON decisions
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans s
    JOIN consultations c ON c.span_id = s.id WHERE c.id = OLD.consultation_id; END;

CREATE TRIGGER log_repairs_insert AFTER INSERT ON repairs
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans s
    JOIN consultations c ON c.span_id = s.id WHERE c.id = NEW.consultation_id; END;
CREATE TRIGGER log_repairs_update AFTER UPDATE ON repairs
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans s
    JOIN consultations c ON c.span_id = s.id WHERE c.id = NEW.consultation_id; END;
CREATE TRIGGER log_repairs_delete AFTER DELETE ON repairs
BEGIN INSERT INTO stock_changes (bridge_id) SELECT bridge_id FROM spans s
    JOIN consultations c ON c.span_id = s.id WHERE c.id = OLD.consultation_id; END;
