CREATE TABLE t (g TEXT, v INTEGER, note TEXT);
SELECT count(*), sum(v), total(v), max(v), note FROM t;
> 0|NULL|0.0|NULL|NULL
SELECT g, count(*) FROM t GROUP BY g;
> (no rows)
INSERT INTO t VALUES ('y', 5, 'five'), ('x', 1, 'one'), ('x', 3, 'three'), (NULL, 3, 'none'), ('x', 3, 'again'), ('y', NULL, 'null');
> changed 6
SELECT g, count(*), count(v), count(DISTINCT v), sum(v), avg(v), min(v) FROM t GROUP BY g;
> NULL|1|1|1|3|3.0|3
> x|3|3|2|7|2.3333333333333335|1
> y|2|1|1|5|5.0|5
SELECT g, sum(v) AS s FROM t GROUP BY 1 HAVING s > 3 ORDER BY s DESC;
> x|7
> y|5
SELECT v % 2 AS odd, count(*) FROM t GROUP BY odd ORDER BY count(*), 1;
> NULL|1
> 1|5
SELECT sum(v) FILTER (WHERE g = 'x'), count(*) FILTER (WHERE v IS NULL) FROM t;
> 7|1
SELECT group_concat(note, '/' ORDER BY v DESC, note), group_concat(DISTINCT g ORDER BY g) FROM t;
> five/again/none/three/one/null|x,y
-- Beside min or max, a bare column comes from the row that they chose.
SELECT g, max(v), note FROM t GROUP BY g;
> NULL|3|none
> x|3|three
> y|5|five
SELECT min(v), note FROM t;
> 1|one
SELECT count(*) FROM t HAVING count(*) > 99;
> (no rows)
SELECT DISTINCT g, v > 2 FROM t;
> y|1
> x|0
> x|1
> NULL|1
> y|NULL
SELECT g FROM t WHERE sum(v) > 1;
> error 42000: misuse of aggregate function sum()
SELECT sum(count(*)) FROM t;
> error 42000: misuse of aggregate function count()
SELECT g FROM t GROUP BY 2;
> error 42000: GROUP BY term 2 is out of range - should be between 1 and 1
