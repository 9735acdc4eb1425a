CREATE TABLE t (v, s TEXT, n TEXT COLLATE NOCASE);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the column v, which has no type
INSERT INTO t VALUES (2, 'b', 'b'), ('1', 'A', 'A'), (NULL, 'a ', 'c'), (1.5, 'a', 'D'), (x'00', NULL, NULL);
> changed 5
SELECT v FROM t ORDER BY v;
> NULL
> 1.5
> 2
> 1
> x'00'
SELECT s FROM t ORDER BY s DESC NULLS FIRST;
> NULL
> b
> a
> a
> A
SELECT s FROM t ORDER BY s COLLATE NOCASE NULLS LAST, s;
> A
> a
> a
> b
> NULL
SELECT n FROM t ORDER BY n;
> NULL
> A
> b
> c
> D
SELECT n FROM t ORDER BY n COLLATE BINARY LIMIT 2 OFFSET 1;
> A
> D
SELECT count(*) FROM t WHERE s = 'a' COLLATE RTRIM;
> 2
SELECT count(*) FROM t WHERE n = 'B';
> 1
SELECT s AS v FROM t ORDER BY v LIMIT 1, 2;
> A
> a
SELECT s FROM t ORDER BY -length(s), rowid LIMIT -1 OFFSET 3;
> A
> a
SELECT s FROM t LIMIT 0;
> (no rows)
SELECT s FROM t LIMIT 'x';
> error 22018: LIMIT and OFFSET need an integer, not 'x'
SELECT s FROM t ORDER BY s COLLATE missing;
> error 42704: no such collation sequence: missing
