CREATE TABLE t (v INTEGER UNIQUE);
BEGIN;
INSERT INTO t VALUES (1);
> changed 1
SAVEPOINT a;
INSERT INTO t VALUES (2);
> changed 1
CREATE TABLE undone (a INTEGER);
SAVEPOINT b;
INSERT INTO t VALUES (3), (1);
> error 23505: UNIQUE constraint failed: t.v (1)
INSERT INTO t VALUES (4);
> changed 1
ROLLBACK TO a;
RELEASE b;
> error 3B001: no such savepoint: b
SELECT * FROM undone;
> error 42S02: no such table: undone
INSERT INTO t VALUES (5);
> changed 1
ROLLBACK TO A;
INSERT INTO t VALUES (6);
> changed 1
RELEASE a;
BEGIN;
> error 25000: cannot start a transaction within a transaction
COMMIT;
SELECT * FROM t;
> 1
> 6
-- Outside a transaction, a savepoint starts one and its release commits.
SAVEPOINT outer_one;
DROP TABLE t;
ROLLBACK TO outer_one;
DELETE FROM t WHERE v = 1;
> changed 1
RELEASE outer_one;
ROLLBACK;
> error 25000: cannot rollback - no transaction is active
SELECT * FROM t;
> 6
BEGIN IMMEDIATE;
VACUUM;
> error 25000: cannot VACUUM from within a transaction
END;
