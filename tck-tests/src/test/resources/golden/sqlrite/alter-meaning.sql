-- Edited text keeps its tokens apart.
CREATE TABLE tight ([a]INTEGER DEFAULT(1)NOT NULL,"b"TEXT CHECK("b"IS NOT'x'));
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the CHECK constraint "b"IS NOT'x'
CREATE VIEW close AS SELECT"a"FROM"tight"WHERE[a]>0;
ALTER TABLE tight RENAME COLUMN a TO x;
ALTER TABLE tight RENAME COLUMN b TO "b c";
ALTER TABLE tight RENAME TO snug;
ALTER TABLE snug ALTER COLUMN x DROP DEFAULT;
SELECT sql FROM sqlite_master;
> CREATE TABLE snug (x INTEGER NOT NULL,"b c"TEXT CHECK("b c"IS NOT'x'))
> CREATE VIEW close AS SELECT x FROM snug WHERE x>0

-- A double-quoted string stays a string when a column gets its name.
CREATE TABLE task (flag TEXT, state TEXT CHECK (state <> "lost"));
CREATE INDEX task_open ON task (flag) WHERE state = "open";
CREATE VIEW labelled AS SELECT "open", state = "open" AS is_open FROM task;
CREATE TRIGGER reopen AFTER UPDATE OF flag ON task BEGIN UPDATE task SET state = "open"; END;
INSERT INTO task VALUES ('f', 'open');
> changed 1
ALTER TABLE task RENAME COLUMN flag TO open;
ALTER TABLE task ADD COLUMN lost TEXT DEFAULT 'open';
UPDATE task SET open = 'g';
> changed 1
SELECT l.open, is_open, state FROM labelled l, task;
> open|1|open
UPDATE task SET state = 'lost';
> error 23514: CHECK constraint failed: state <> 'lost'

-- An ALTER that would change what a name means is refused.
CREATE TABLE outer_t (id INTEGER, size INTEGER);
CREATE TABLE inner_t (id INTEGER, weight INTEGER);
CREATE VIEW v AS SELECT id FROM outer_t WHERE EXISTS (SELECT 1 FROM inner_t WHERE weight = size);
ALTER TABLE inner_t ADD COLUMN size INTEGER;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
ALTER TABLE inner_t RENAME COLUMN id TO size;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
CREATE OR REPLACE VIEW v AS SELECT count(*) FROM outer_t NATURAL JOIN inner_t;
ALTER TABLE inner_t RENAME COLUMN id TO other;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
ALTER TABLE inner_t ADD COLUMN size INTEGER;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
CREATE OR REPLACE VIEW v AS SELECT (SELECT max(id) FROM inner_t) FROM outer_t;
ALTER TABLE inner_t DROP COLUMN id;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
CREATE OR REPLACE VIEW v AS SELECT "weight" FROM inner_t;
ALTER TABLE inner_t DROP COLUMN weight;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
CREATE OR REPLACE VIEW v AS SELECT * FROM inner_t, outer_t ORDER BY 3;
ALTER TABLE inner_t ADD COLUMN more INTEGER;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
CREATE OR REPLACE VIEW v AS SELECT id AS first FROM inner_t ORDER BY weight;
ALTER TABLE inner_t RENAME COLUMN weight TO first;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
CREATE OR REPLACE VIEW v AS WITH w AS (SELECT 1 AS id) SELECT id FROM inner_t;
ALTER TABLE inner_t RENAME TO w;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
CREATE OR REPLACE VIEW v AS SELECT oid FROM inner_t;
ALTER TABLE inner_t ADD COLUMN oid INTEGER;
> error 42000: cannot alter inner_t: that would change what a name means in view v; qualify its names, or drop it first
CREATE OR REPLACE VIEW v AS SELECT * FROM inner_t WHERE weight > 0;
ALTER TABLE inner_t ADD COLUMN more INTEGER;
ALTER TABLE inner_t DROP COLUMN id;
ALTER TABLE inner_t RENAME COLUMN weight TO mass;
SELECT sql FROM sqlite_master WHERE name = 'v';
> CREATE VIEW v AS SELECT * FROM inner_t WHERE mass > 0

-- The rows must meet whatever is new, and whatever a new type changes.
CREATE TABLE gap (low INTEGER, half REAL AS (low / 2) CHECK (half <> 2.5));
INSERT INTO gap VALUES (5);
> changed 1
ALTER TABLE gap ADD COLUMN high INTEGER CHECK (low < 5);
> error 23514: CHECK constraint failed: low < 5
ALTER TABLE gap ADD COLUMN high INTEGER CHECK (rowid > 1);
> error 23514: CHECK constraint failed: rowid > 1
ALTER TABLE gap ALTER COLUMN low TYPE REAL;
> error 23514: CHECK constraint failed: half <> 2.5
ALTER TABLE gap ADD COLUMN high INTEGER CHECK (low < 6);
SELECT * FROM gap;
> 5|2.0|NULL

-- A temporary table's new column leaves alone the strings of the main schema, whose views cannot name that table.
CREATE TABLE shadowed (a INTEGER);
INSERT INTO shadowed VALUES (1);
> changed 1
CREATE VIEW quoting AS SELECT a, "extra" AS word FROM shadowed;
CREATE TEMP TABLE shadowed (a INTEGER);
ALTER TABLE temp.shadowed ADD COLUMN extra TEXT;
ALTER TABLE temp.shadowed RENAME COLUMN a TO b;
SELECT * FROM quoting;
> 1|extra
