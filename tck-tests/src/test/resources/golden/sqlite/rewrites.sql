-- The tables are large enough for the planner to rewrite these queries, and hold the values on which a rewrite could go wrong.
CREATE TABLE n (v INTEGER PRIMARY KEY);
WITH RECURSIVE c(v) AS (SELECT 1 UNION ALL SELECT v + 1 FROM c WHERE v < 3000) INSERT INTO n SELECT v FROM c;
> changed 3000
CREATE TABLE parent (id INTEGER PRIMARY KEY, k INTEGER, word TEXT COLLATE NOCASE, digits TEXT, loose);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of COLLATE on column word
CREATE TABLE child (id INTEGER PRIMARY KEY, k INTEGER, sure INTEGER NOT NULL, word TEXT, doc TEXT, big INTEGER);
CREATE INDEX child_k ON child (k);
CREATE INDEX child_sure ON child (sure);
INSERT INTO parent SELECT v, nullif(v % 100, 0), iif(v % 2, 'a', 'A'), '0' || v, iif(v % 2, 1, 1.0) FROM n WHERE v <= 1200;
> changed 1200
INSERT INTO child SELECT v, nullif(v % 50, 0), v % 50, iif(v % 3, 'a', 'A'), '1', 1 FROM n;
> changed 3000
INSERT INTO child VALUES (5001, 9999, 9999, 'z', '{', 9223372036854775807), (5002, 9999, 9999, 'z', '{', 1);
> changed 2

-- NULL on either side of NOT IN and NOT EXISTS.
SELECT count(*) FROM parent WHERE k NOT IN (SELECT k FROM child);
> 0
SELECT count(*) FROM parent WHERE k NOT IN (SELECT sure FROM child);
> 600
SELECT id FROM parent WHERE id IN (1, 99, 100) AND k NOT IN (SELECT sure FROM child) ORDER BY id;
> 99
SELECT id FROM parent WHERE id = 100 AND k NOT IN (SELECT sure FROM child WHERE id < 0);
> 100
SELECT count(*) FROM parent p WHERE NOT EXISTS (SELECT * FROM child WHERE k = p.k AND word = 'A');
> 612
SELECT count(*) FROM parent p WHERE NOT EXISTS (SELECT * FROM child WHERE +k = p.k AND word = p.word);
> 612
SELECT id FROM parent WHERE id = 99 AND id NOT IN (SELECT c.sure FROM n LEFT JOIN child c ON c.id = n.v + 1);
> (no rows)
-- The column of an empty group is NULL though its table has none.
SELECT count(*), (SELECT count(*) FROM n WHERE v = 1 AND c.sure NOT IN (SELECT id FROM parent)) FROM child c WHERE id < 0;
> 0|0

-- The collation is that of the left side, and a column of numbers converts text, in either form.
SELECT count(*) FROM parent p WHERE EXISTS (SELECT * FROM child WHERE id = 3 AND word = p.word);
> 600
SELECT count(*) FROM parent p WHERE EXISTS (SELECT * FROM child WHERE id = 3 AND p.word = word);
> 1200
SELECT id FROM parent WHERE id = 1 AND word IN (SELECT word FROM child WHERE id = 3);
> 1
SELECT id FROM parent WHERE id = 7 AND digits IN (SELECT k FROM child);
> 7
SELECT count(*) FROM parent p, child c WHERE p.word = c.word AND c.word = 'A' AND c.id = 3 AND p.id <= 10;
> 10
SELECT count(*) FROM parent p, child c WHERE c.word = p.word AND p.word = 'a' AND c.id <= 3 AND p.id <= 10;
> 15
SELECT count(*) FROM parent p, child c WHERE p.digits = c.k AND c.k = 7;
> 60

-- A remembered subquery tells apart what compares as equal.
SELECT DISTINCT (SELECT p.word || typeof(p.loose) || count(*) FROM child WHERE k = p.loose) FROM parent p ORDER BY 1;
> Areal60
> ainteger60

-- No rewrite evaluates a row that the query does not reach: two children with no parent have bad JSON, and overflow a sum.
SELECT count(*) FROM parent p WHERE EXISTS (SELECT * FROM child WHERE k = p.k AND id > 2990 AND json_type(doc) = 'integer');
> 108
SELECT count(*) FROM child c, n WHERE n.v = 1 AND ((c.id < 5 AND json_type(c.doc) = 'integer') OR (c.id = 9 AND json_type(c.doc) = 'integer'));
> 5
SELECT p.id, sum(c.big) FROM parent p JOIN child c ON +c.k = p.id GROUP BY p.id ORDER BY 2 DESC, 1 LIMIT 2;
> 1|60
> 2|60

-- A parent with no children still has its padded row.
SELECT p.id, count(*), count(c.word), max(c.word), avg(c.big) FROM parent p LEFT JOIN child c ON +c.k = p.id GROUP BY p.id ORDER BY 3, 1 LIMIT 2;
> 50|1|0|NULL|NULL
> 51|1|0|NULL|NULL
SELECT count(*) FROM (SELECT p.id FROM parent p LEFT JOIN child c ON +c.k = p.id AND p.id <> 1 GROUP BY p.id HAVING count(*) > 1);
> 48
SELECT p.id, g.n FROM parent p LEFT JOIN (SELECT k, count(*) AS n FROM child GROUP BY k) g ON g.k = p.id WHERE p.id IN (49, 50) ORDER BY 1;
> 49|60
> 50|NULL

-- An empty hash table ends an inner join, but not an outer one.
SELECT count(*) FROM child c CROSS JOIN parent p ON +p.k = c.k AND p.word = 'none';
> 0
SELECT count(*) FROM child c LEFT JOIN parent p ON +p.k = c.k AND p.word = 'none';
> 3002

-- Ties are sorted across the edges of a page, with NULLs at either end.
SELECT k, id FROM child ORDER BY k DESC, id LIMIT 4 OFFSET 60;
> 49|2949
> 49|2999
> 48|48
> 48|98
SELECT k, id FROM child ORDER BY k, word, id DESC LIMIT 3 OFFSET 59;
> NULL|50
> 1|2901
> 1|2751
SELECT k, id, word FROM child ORDER BY k DESC, id LIMIT 5 OFFSET 3000;
> NULL|2950|a
> NULL|3000|A
