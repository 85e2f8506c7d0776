-- What the rules make of each bridge's latest remarks. It is derived, but slow to work out.
CREATE TABLE remark_opinions (
    bridge_id INTEGER PRIMARY KEY REFERENCES bridges ON DELETE CASCADE,
    basis TEXT NOT NULL,  -- a hash of the remarks, particulars and rules that it rests on
    class TEXT,
    severe_probability REAL,
    is_doubted INTEGER NOT NULL  -- the remarks suggest a worse class than the recorded one
);

CREATE TRIGGER log_remark_opinions_insert AFTER INSERT ON remark_opinions
BEGIN INSERT INTO stock_changes (bridge_id) VALUES (NEW.bridge_id); END;
