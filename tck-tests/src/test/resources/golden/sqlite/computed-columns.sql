CREATE TABLE t (
    id INTEGER PRIMARY KEY,
    w INTEGER DEFAULT (2 + 3),
    h INTEGER DEFAULT -1,
    twice INTEGER AS (area * 2),
    area INTEGER GENERATED ALWAYS AS (w * h) STORED UNIQUE,
    CONSTRAINT small CHECK (twice < 100));
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the default of column w, which is no literal of its type
INSERT INTO t VALUES (1, 2, 3);
> changed 1
INSERT INTO t (id) VALUES (2);
> changed 1
UPDATE t SET h = 4 WHERE id = 1 RETURNING *;
> 1|2|4|16|8
SELECT id FROM t WHERE area = -5;
> 2
UPDATE t SET w = 50 WHERE id = 1;
> error 23514: CHECK constraint failed: small
UPDATE t SET w = 8, h = 1 WHERE id = 2;
> error 23505: UNIQUE constraint failed: t.area (8)
UPDATE t SET area = 1;
> error 42000: cannot write to the generated column area
CREATE TABLE bad (a, b AS (random()));
> error 42000: subqueries, parameters and non-deterministic functions are prohibited in generated columns
CREATE TABLE bad (a, b CHECK (b IN (SELECT 1)));
> error 42000: subqueries and parameters are prohibited in CHECK constraints
CREATE TABLE bad (a CHECK (missing > 0));
> error 42S22: no such column: missing
CREATE TABLE stamp (at TEXT DEFAULT CURRENT_TIMESTAMP, note DEFAULT 'it''s');
INSERT INTO stamp DEFAULT VALUES RETURNING length(at), note;
> 19|it's
