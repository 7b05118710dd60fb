-- Format 1 of the store. Times are milliseconds since 1970, except those that a source wrote.

-- One run of a monitor, from its first step until the set-up or the source is changed.
CREATE TABLE watch (
  id INTEGER PRIMARY KEY,
  source TEXT NOT NULL,
  earlier_incidents INTEGER NOT NULL,
  rows INTEGER NOT NULL DEFAULT 0,
  digest INTEGER NOT NULL DEFAULT 0,
  keep_until INTEGER NOT NULL DEFAULT 0,
  columns TEXT NOT NULL
);

-- The checkpoint of the latest run.
CREATE TABLE checkpoint (id INTEGER PRIMARY KEY CHECK (id = 1), state BLOB NOT NULL);

CREATE TABLE incident (
  id INTEGER PRIMARY KEY,
  area TEXT NOT NULL,
  number INTEGER NOT NULL,
  watch INTEGER NOT NULL,
  alarm_step INTEGER NOT NULL,
  alarm_time TEXT NOT NULL,
  since INTEGER NOT NULL DEFAULT 0,
  since_time TEXT NOT NULL DEFAULT '',
  is_open INTEGER NOT NULL DEFAULT 1,
  latest_event INTEGER NOT NULL DEFAULT 0,
  acknowledged INTEGER,
  note TEXT NOT NULL DEFAULT '',
  UNIQUE (area, number)
);

CREATE INDEX incident_by_urgency ON incident (is_open, id);

CREATE TABLE event (
  id INTEGER PRIMARY KEY,
  incident INTEGER NOT NULL REFERENCES incident,
  step INTEGER NOT NULL,
  type TEXT NOT NULL,
  recorded INTEGER NOT NULL,
  json TEXT NOT NULL,
  UNIQUE (incident, step, type)
);

CREATE TABLE evidence (
  id INTEGER PRIMARY KEY,
  watch INTEGER NOT NULL REFERENCES watch,
  step INTEGER NOT NULL,
  recorded INTEGER NOT NULL,
  total INTEGER NOT NULL,
  reading BLOB NOT NULL,
  UNIQUE (watch, step)
);

-- The last event that each webhook or collector has accepted. A destination is named by the SHA-256 of its address.
CREATE TABLE delivery (destination TEXT PRIMARY KEY, event INTEGER NOT NULL);
