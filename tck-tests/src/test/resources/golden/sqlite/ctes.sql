CREATE TABLE org (name TEXT, boss TEXT);
INSERT INTO org VALUES ('root', NULL), ('left', 'root'), ('right', 'root'), ('leaf', 'left');
> changed 4
WITH x (n) AS (VALUES (1), (2)), y AS (SELECT n * 10 AS m FROM x) SELECT n, m FROM x, y ORDER BY 1, 2;
> 1|10
> 1|20
> 2|10
> 2|20
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 4) SELECT group_concat(i) FROM n;
> 1,2,3,4
-- A LIMIT, inside or out, ends an endless recursion.
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i * 2 FROM n) SELECT * FROM n LIMIT 3;
> 1
> 2
> 4
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 2 OFFSET 3) SELECT * FROM n;
> 4
> 5
WITH RECURSIVE n (i) AS (SELECT 0 UNION SELECT (i + 1) % 3 FROM n) SELECT * FROM n;
> 0
> 1
> 2
-- ORDER BY turns the queue into a depth-first walk.
WITH RECURSIVE under (name, level) AS (
    SELECT 'root', 0
    UNION ALL
    SELECT org.name, level + 1 FROM org JOIN under ON org.boss = under.name ORDER BY 2 DESC, 1)
    SELECT * FROM under;
> root|0
> left|1
> leaf|2
> right|1
WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT i + 2 FROM n WHERE i < 4 UNION SELECT i * 10 FROM n WHERE i < 4)
    SELECT * FROM n ORDER BY 1;
> 1
> 3
> 5
> 10
> 30
-- A table that is used twice is computed once.
WITH r AS (SELECT random() AS v) SELECT a.v = b.v FROM r AS a, r AS b;
> 1
SELECT name, (WITH kids AS (SELECT * FROM org AS k WHERE k.boss = org.name) SELECT count(*) FROM kids) FROM org;
> root|2
> left|1
> right|0
> leaf|0
WITH org AS (SELECT 'hidden') SELECT * FROM org;
> hidden
WITH gone AS (SELECT 'leaf') DELETE FROM org WHERE name IN gone;
> changed 1
WITH a AS (SELECT * FROM a) SELECT * FROM a;
> error 42000: circular reference: a; a recursive table may be named once, in the FROM clause of an arm after UNION
WITH a (x, y) AS (SELECT 1) SELECT * FROM a;
> error 42000: table a has 1 values for 2 columns
