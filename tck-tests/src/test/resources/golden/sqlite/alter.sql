CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER UNIQUE, b TEXT, CHECK (t.a > 0));
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the CHECK constraint t.a > 0
CREATE TABLE child (ref INTEGER REFERENCES t (a), a TEXT);
CREATE INDEX t_b ON t (b, a + 1) WHERE a < 9;
CREATE VIEW v AS SELECT t.a AS first, child.a AS second FROM t JOIN child ON ref = t.a;
CREATE TRIGGER g AFTER UPDATE OF a ON t BEGIN UPDATE child SET a = 'now ' || new.a; INSERT INTO t (a) SELECT max(a) + 1 FROM t; END;
INSERT INTO t VALUES (1, 1, 'x'), (2, 2, 'y');
> changed 2
INSERT INTO child VALUES (1, 'kid');
> changed 1
ALTER TABLE t RENAME COLUMN a TO amount;
ALTER TABLE t RENAME TO "the table";
UPDATE "the table" SET amount = 5 WHERE id = 2;
> changed 1
SELECT * FROM v;
> 1|now 5
SELECT * FROM "the table";
> 1|1|x
> 2|5|y
> 3|6|NULL
INSERT INTO "the table" (amount) VALUES (0);
> error 23514: CHECK constraint failed: "the table".amount > 0
INSERT INTO child VALUES (77, 'orphan');
> error 23503: FOREIGN KEY constraint failed: child_ref_fkey: child (ref) = (77) needs a row in the table
PRAGMA foreign_key_list(child);
> 0|0|the table|ref|amount|NO ACTION|NO ACTION|NONE
SELECT type, name, tbl_name FROM sqlite_master ORDER BY 1, 2;
> index|sqlite_autoindex_the table_1|the table
> index|t_b|the table
> table|child|child
> table|the table|the table
> trigger|g|the table
> view|v|v
ALTER TABLE child ADD COLUMN note TEXT;
ALTER TABLE child ADD level INTEGER NOT NULL DEFAULT 3;
ALTER TABLE child ADD shout TEXT AS (upper(a));
SELECT * FROM child;
> 1|now 5|NULL|3|NOW 5
ALTER TABLE child ADD required TEXT NOT NULL;
> error 23502: NOT NULL constraint failed: child.required
ALTER TABLE child ADD note TEXT;
> error 42710: duplicate column name: note
ALTER TABLE child DROP COLUMN note;
ALTER TABLE child DROP COLUMN a;
> error 42S22: no such column: a
ALTER TABLE "the table" DROP COLUMN id;
> error 42000: cannot drop the PRIMARY KEY column id
ALTER TABLE "the table" DROP COLUMN b;
> error 42000: cannot drop column b: drop the index t_b first
ALTER TABLE child RENAME TO v;
> error 42710: view v already exists
ALTER TABLE child RENAME level TO ref;
> error 42710: duplicate column name: ref
SELECT * FROM child;
> 1|now 5|3|NOW 5
