CREATE TABLE t (id INTEGER PRIMARY KEY, u TEXT UNIQUE, n INTEGER NOT NULL DEFAULT 7, c INTEGER CHECK (c > 0));
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the CHECK constraint c > 0
INSERT INTO t DEFAULT VALUES;
> changed 1
INSERT INTO t (u, n) VALUES ('a', 1), ('b', '2') RETURNING id, n * 2 AS twice;
> 2|2
> 3|4
INSERT INTO t (u) SELECT u || '2' FROM t WHERE u IS NOT NULL;
> changed 2
SELECT last_insert_rowid(), changes(), total_changes();
> 5|2|5
-- A failed statement undoes only itself; OR FAIL keeps the rows before the failure.
INSERT INTO t (id, u) VALUES (10, 'x'), (11, 'a');
> error 23505: UNIQUE constraint failed: t.u ('a')
INSERT OR FAIL INTO t (id, u) VALUES (12, 'y'), (13, 'a'), (14, 'z');
> error 23505: UNIQUE constraint failed: t.u ('a')
INSERT OR IGNORE INTO t (id, u, n, c) VALUES (20, 'a', 1, 1), (21, 'p', NULL, 1), (22, 'q', 1, -1), (23, 'r', 1, NULL);
> changed 1
INSERT OR REPLACE INTO t (id, u, n) VALUES (2, 'b', NULL);
> changed 1
REPLACE INTO t (id, u) VALUES (30, 'y');
> changed 1
SELECT * FROM t;
> 1|NULL|7|NULL
> 2|b|7|NULL
> 4|a2|7|NULL
> 5|b2|7|NULL
> 23|r|1|NULL
> 30|y|7|NULL
BEGIN;
INSERT INTO t (id) VALUES (40);
> changed 1
INSERT OR ROLLBACK INTO t (id) VALUES (40);
> error 23505: UNIQUE constraint failed: t.id (40)
SELECT count(*) FROM t WHERE id = 40;
> 0
COMMIT;
> error 25000: cannot commit - no transaction is active
INSERT INTO t (rowid, u) VALUES (50, 'by rowid') RETURNING id;
> 50
INSERT INTO t (id) VALUES ('x');
> error 22018: cannot store 'x' in INTEGER column t.id
INSERT INTO t (n) VALUES (NULL);
> error 23502: NOT NULL constraint failed: t.n
INSERT INTO t (c) VALUES (0);
> error 23514: CHECK constraint failed: c > 0
INSERT INTO t (nope) VALUES (1);
> error 42S22: table t has no column named nope
INSERT INTO t VALUES (1, 2);
> error 42000: 2 values were supplied for 4 columns of table t
CREATE TABLE policy (a INTEGER UNIQUE ON CONFLICT REPLACE, b TEXT NOT NULL ON CONFLICT IGNORE);
INSERT INTO policy VALUES (1, 'first'), (1, 'second'), (2, NULL);
> changed 2
SELECT * FROM policy;
> 1|second
