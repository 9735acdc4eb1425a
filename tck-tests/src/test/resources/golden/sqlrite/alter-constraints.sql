CREATE TABLE t (id INTEGER, code TEXT, n TEXT);
CREATE INDEX t_n ON t (n);
INSERT INTO t VALUES (10, 'a', '1'), (20, 'a', NULL);
> changed 2
ALTER TABLE t ADD PRIMARY KEY (id);
SELECT rowid, * FROM t;
> 10|10|a|1
> 20|20|a|NULL
ALTER TABLE t ADD UNIQUE (code);
> error 23505: UNIQUE constraint failed: t.code ('a')
ALTER TABLE t ALTER COLUMN n SET NOT NULL;
> error 23502: NOT NULL constraint failed: t.n
UPDATE t SET code = 'b', n = '2' WHERE id = 20;
> changed 1
ALTER TABLE t ADD UNIQUE (code);
ALTER TABLE t ALTER COLUMN n SET NOT NULL;
ALTER TABLE t ALTER COLUMN code TYPE INTEGER;
> error 22018: cannot store 'a' in INTEGER column t.code
ALTER TABLE t ALTER COLUMN n TYPE INTEGER;
ALTER TABLE t ALTER COLUMN n SET DEFAULT 5;
INSERT INTO t (code) VALUES ('c') RETURNING *;
> 21|c|5
SELECT name, type, "notnull", dflt_value, pk FROM pragma_table_info('t');
> id|INTEGER|0|NULL|1
> code|TEXT|0|NULL|0
> n|INTEGER|1|5|0
ALTER TABLE t ADD CONSTRAINT small CHECK (n < 5);
> error 23514: CHECK constraint failed: small
ALTER TABLE t ADD CONSTRAINT small CHECK (n < 6);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the CHECK constraint small
UPDATE t SET n = 6;
> error 23514: CHECK constraint failed: small
ALTER TABLE t DROP CONSTRAINT small;
ALTER TABLE t DROP CONSTRAINT t_code_key;
ALTER TABLE t DROP CONSTRAINT missing;
> error 42704: table t has no constraint named missing
ALTER TABLE t DROP CONSTRAINT IF EXISTS missing;
ALTER TABLE t ALTER n DROP NOT NULL;
ALTER TABLE t ALTER n DROP DEFAULT;
INSERT INTO t (code) VALUES ('c') RETURNING *;
> 22|c|NULL
CREATE TABLE child (ref INTEGER);
INSERT INTO child VALUES (10), (99);
> changed 2
ALTER TABLE child ADD CONSTRAINT to_t FOREIGN KEY (ref) REFERENCES t;
> error 23503: FOREIGN KEY constraint failed: to_t: row 2 of child needs a row in t
DELETE FROM child WHERE ref = 99;
> changed 1
ALTER TABLE child ADD CONSTRAINT to_t FOREIGN KEY (ref) REFERENCES t;
ALTER TABLE t DROP CONSTRAINT t_pkey;
> error 42000: foreign key mismatch: child refers to columns of t that are not its PRIMARY KEY or UNIQUE
ALTER TABLE child DROP CONSTRAINT to_t;
INSERT INTO child VALUES (99);
> changed 1
-- As in the Rust engine, an index on the dropped column alone goes with it.
ALTER TABLE t DROP COLUMN n;
ALTER TABLE IF EXISTS missing RENAME TO other;
SELECT name FROM sqlrite_master;
> t
> child
ALTER TABLE t DROP PRIMARY KEY;
SELECT count(*) FROM pragma_table_info('t') WHERE pk;
> 0
ALTER TABLE t DROP PRIMARY KEY;
> error 42704: table t has no primary key
