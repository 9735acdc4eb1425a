CREATE TABLE t (a INTEGER, b INTEGER);
CREATE TABLE u (a INTEGER);
INSERT INTO t VALUES (1, 10), (2, 20), (3, NULL);
> changed 3
INSERT INTO u VALUES (1), (NULL);
> changed 2
SELECT (SELECT max(b) FROM t), (SELECT b FROM t WHERE a = 9), (SELECT a FROM t ORDER BY a DESC);
> 20|NULL|3
SELECT a, a IN (SELECT a FROM u), a NOT IN (SELECT a FROM u), a IN u, NULL IN (SELECT 1 WHERE 0) FROM t;
> 1|1|0|1|0
> 2|NULL|NULL|NULL|0
> 3|NULL|NULL|NULL|0
SELECT a FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.a = t.a);
> 1
SELECT a, (SELECT sum(x.b) FROM t AS x WHERE x.a <= t.a) FROM t;
> 1|10
> 2|30
> 3|30
SELECT * FROM (SELECT a * 2 AS d, a, a FROM t) WHERE d > 2;
> 4|2|2
> 6|3|3
-- An aggregate belongs to the query whose columns it reads.
SELECT (SELECT max(t.b) FROM u) FROM t;
> 20
SELECT a, (SELECT count(*) FROM (SELECT * FROM t AS x WHERE x.a < t.a) AS s, u) FROM t;
> 1|0
> 2|2
> 3|4
SELECT (1, 2) = (1, 2), (1, NULL) = (1, 2), (1, NULL) = (2, 2), (1, 2) < (1, 3), (2, NULL) > (1, 0), (1, 2) IS NOT (1, NULL);
> 1|NULL|0|1|1|1
SELECT (1, 10) IN (SELECT * FROM t), (3, 5) IN (SELECT * FROM t), (4, 5) IN (SELECT * FROM t), (1, 2) IN (VALUES (1, 2));
> 1|NULL|0|1
SELECT a FROM t WHERE (a, b) BETWEEN (1, 11) AND (3, 0);
> 2
SELECT (SELECT a, b FROM t WHERE a = 2) = (2, 20);
> 1
SELECT (SELECT a, b FROM t);
> error 42000: sub-select returns 2 columns - expected 1
SELECT 1 IN (SELECT a, b FROM t);
> error 42000: sub-select returns 2 columns - expected 1
