CREATE TABLE a (id INTEGER PRIMARY KEY, k INTEGER, x TEXT);
CREATE TABLE b (k INTEGER, y TEXT);
CREATE TABLE c (k INTEGER, z TEXT);
INSERT INTO a VALUES (1, 1, 'a1'), (2, 2, 'a2'), (3, NULL, 'a3');
> changed 3
INSERT INTO b VALUES (1, 'b1'), (1, 'b1b'), (4, 'b4'), (NULL, 'bn');
> changed 4
INSERT INTO c VALUES (4, 'c4'), (2, 'c2');
> changed 2
SELECT x, y FROM a JOIN b ON a.k = b.k ORDER BY 1, 2;
> a1|b1
> a1|b1b
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k ORDER BY 1, 2;
> a1|b1
> a1|b1b
> a2|NULL
> a3|NULL
SELECT x, y FROM a RIGHT JOIN b ON a.k = b.k ORDER BY 1, 2;
> NULL|b4
> NULL|bn
> a1|b1
> a1|b1b
SELECT x, y FROM a FULL JOIN b ON a.k = b.k ORDER BY 1, 2;
> NULL|b4
> NULL|bn
> a1|b1
> a1|b1b
> a2|NULL
> a3|NULL
SELECT count(*) FROM a CROSS JOIN b, c;
> 24
-- USING and NATURAL show the shared column once.
SELECT * FROM a JOIN b USING (k) ORDER BY y;
> 1|1|a1|b1
> 1|1|a1|b1b
SELECT * FROM a NATURAL LEFT JOIN c ORDER BY id;
> 1|1|a1|NULL
> 2|2|a2|c2
> 3|NULL|a3|NULL
SELECT k, a.k, b.k, z FROM a FULL JOIN b USING (k) FULL JOIN c USING (k) ORDER BY 1, 2, 3;
> NULL|NULL|NULL|NULL
> NULL|NULL|NULL|NULL
> 1|1|1|NULL
> 1|1|1|NULL
> 2|2|NULL|c2
> 4|NULL|4|c4
SELECT * FROM a RIGHT JOIN c USING (k) ORDER BY z;
> 2|2|a2|c2
> NULL|4|NULL|c4
SELECT b.* FROM a JOIN b USING (k) ORDER BY y;
> 1|b1
> 1|b1b
-- A condition in ON pads; in WHERE it drops.
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k AND y = 'b1' ORDER BY 1;
> a1|b1
> a2|NULL
> a3|NULL
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k WHERE y = 'b1';
> a1|b1
SELECT x FROM a LEFT JOIN b ON a.k = b.k WHERE y IS NULL ORDER BY 1;
> a2
> a3
SELECT x, y, z FROM a LEFT JOIN (b JOIN c ON b.k + 1 = c.k) ON a.k = b.k ORDER BY 1, 2;
> a1|b1|c2
> a1|b1b|c2
> a2|NULL|NULL
> a3|NULL|NULL
SELECT x, one FROM a LEFT JOIN (SELECT k, 1 AS one FROM c) AS s ON s.k = a.k ORDER BY 1;
> a1|NULL
> a2|1
> a3|NULL
SELECT main.a.x, a.rowid, a._rowid_, a.oid FROM main.a WHERE id = 2;
> a2|2|2|2
SELECT k FROM a, b;
> error 42000: ambiguous column name: k
SELECT * FROM a JOIN b USING (x);
> error 42S22: cannot join using column x - column not present in both tables
