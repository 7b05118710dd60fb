-- What format 2 of the store adds to format 1.

-- Old notices are deleted. AUTOINCREMENT keeps their ids from being used again, since clients and alerts resume by id.
CREATE TABLE notice (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  area TEXT NOT NULL,
  watch INTEGER NOT NULL,
  step INTEGER NOT NULL,
  recorded INTEGER NOT NULL,
  json TEXT NOT NULL
);

CREATE INDEX notice_by_step ON notice (watch, step);

CREATE INDEX notice_by_area ON notice (area, id);

-- The last offset that the console of a fleet has stored from the topic of notices, which is named by its id in Kafka.
CREATE TABLE notice_topic (topic TEXT PRIMARY KEY, last_offset INTEGER NOT NULL);

-- The share of the meters that were watched in a step, or NULL if it is not known.
ALTER TABLE evidence ADD COLUMN watched_share REAL;
