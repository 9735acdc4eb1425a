CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER, b TEXT UNIQUE);
CREATE INDEX t_a ON t (a);
CREATE TABLE change (id INTEGER, delta INTEGER);
INSERT INTO t VALUES (1, 1, 'x'), (2, 2, 'y'), (3, 3, 'z');
> changed 3
INSERT INTO change VALUES (1, 100), (3, 300), (9, 900);
> changed 3
-- Each row is changed once, though it moves ahead in the index that finds it.
UPDATE t SET a = a + 10 WHERE a > 0;
> changed 3
UPDATE t SET a = a + delta FROM change WHERE change.id = t.id RETURNING t.id, a;
> 1|111
> 3|313
UPDATE t SET (a, b) = (SELECT delta, 'w' FROM change WHERE id = 9) WHERE id = 2;
> changed 1
UPDATE t SET a = (SELECT count(*) FROM change WHERE change.id <= t.id);
> changed 3
UPDATE t SET id = id + 10 WHERE id = 1;
> changed 1
UPDATE t SET b = 'z';
> error 23505: UNIQUE constraint failed: t.b ('z')
UPDATE OR IGNORE t SET b = 'z';
> changed 1
UPDATE OR REPLACE t SET b = 'z' WHERE id = 2;
> changed 1
SELECT * FROM t;
> 2|1|z
> 11|1|x
UPDATE t SET id = 2;
> error 23505: UNIQUE constraint failed: t.id (2)
DELETE FROM t WHERE a < (SELECT max(a) FROM t) + 1 AND id > 5 RETURNING *;
> 11|1|x
DELETE FROM change;
> changed 3
SELECT count(*) FROM change;
> 0
