CREATE TABLE t (a INTEGER, s TEXT COLLATE NOCASE);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of COLLATE on column s
INSERT INTO t VALUES (3, 'b'), (1, 'C'), (1, 'a'), (NULL, NULL);
> changed 4
SELECT a FROM t UNION SELECT 2;
> NULL
> 1
> 2
> 3
SELECT a FROM t UNION ALL SELECT 2;
> 3
> 1
> 1
> NULL
> 2
SELECT a FROM t INTERSECT VALUES (1), (NULL);
> NULL
> 1
SELECT a FROM t EXCEPT SELECT 1;
> NULL
> 3
SELECT 1 UNION SELECT 2 INTERSECT SELECT 2 UNION ALL SELECT 2;
> 2
> 2
SELECT a AS n, s FROM t UNION SELECT 9, 'Z' ORDER BY n DESC, 2 LIMIT 3 OFFSET 1;
> 3|b
> 1|a
> 1|C
SELECT count(*) FROM (SELECT s FROM t UNION SELECT 'B');
> 4
SELECT a + 1 FROM t UNION SELECT 0 ORDER BY a + 1 NULLS LAST;
> 0
> 2
> 4
> NULL
VALUES (1, 'x'), (2, 'y');
> 1|x
> 2|y
SELECT column2 FROM (VALUES (1, 'x'));
> x
SELECT 1 UNION SELECT 1, 2;
> error 42000: the SELECTs of a compound do not have the same number of result columns
SELECT a FROM t UNION SELECT 1 ORDER BY s;
> error 42000: ORDER BY term 1 does not match any column in the result set
