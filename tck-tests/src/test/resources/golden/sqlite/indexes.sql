CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER, b TEXT, c REAL);
INSERT INTO t VALUES (1, 1, 'Apple', 0.5), (2, 1, 'apricot', -2), (3, 2, NULL, 1e300), (4, NULL, 'banana', NULL);
> changed 4
CREATE INDEX ab ON t (a, b DESC);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of an index or UNIQUE that is not on one INTEGER or TEXT column in plain ascending order
CREATE INDEX low ON t (lower(b));
CREATE UNIQUE INDEX positive ON t (a) WHERE c > 0;
CREATE INDEX byc ON t (c);
SELECT id FROM t WHERE a = 1 ORDER BY b DESC;
> 2
> 1
SELECT id FROM t WHERE lower(b) = 'apple';
> 1
SELECT id FROM t INDEXED BY ab WHERE a IS NULL;
> 4
SELECT c FROM t WHERE c > -2.5 ORDER BY c DESC;
> 1.0e+300
> 0.5
> -2.0
SELECT id FROM t NOT INDEXED WHERE b LIKE 'ap%';
> 1
> 2
INSERT INTO t VALUES (5, 1, 'x', -1);
> changed 1
INSERT INTO t VALUES (6, 1, 'y', 1);
> error 23505: UNIQUE constraint failed: t.a (1) in positive
UPDATE t SET c = 3 WHERE id = 5;
> error 23505: UNIQUE constraint failed: t.a (1) in positive
CREATE UNIQUE INDEX dup ON t (a);
> error 23505: UNIQUE constraint failed: t.a (1) in dup
CREATE INDEX ab ON t (c);
> error 42710: index ab already exists
CREATE INDEX IF NOT EXISTS ab ON t (c);
CREATE INDEX bad ON t (missing);
> error 42S22: table t has no column named missing
CREATE INDEX bad ON t (a + random());
> error 42000: subqueries, parameters and non-deterministic functions are prohibited in index expressions
CREATE INDEX bad ON t (date('now'));
> error 42000: the current time cannot be used in an index or a generated column
REINDEX;
REINDEX t;
REINDEX missing;
> error 42704: unable to identify the object to be reindexed: missing
ANALYZE t;
DROP INDEX low;
DROP INDEX low;
> error 42704: no such index: low
DROP INDEX IF EXISTS low;
PRAGMA index_info(ab);
> 0|1|a
> 1|2|b
SELECT name, "unique", origin, partial FROM pragma_index_list('t') ORDER BY 1;
> ab|0|c|0
> byc|0|c|0
> positive|1|c|1
