CREATE TABLE t (a TEXT);
INSERT INTO t VALUES ('abc'), ('ABC'), ('Abd');
> changed 3
CREATE INDEX by_a ON t (a);
CREATE INDEX any_case ON t (a COLLATE NOCASE);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of an index or UNIQUE that is not on one INTEGER or TEXT column in plain ascending order
SELECT count(*) FROM t WHERE a LIKE 'ab%';
> 3
PRAGMA case_sensitive_like = on;
SELECT count(*) FROM t WHERE a LIKE 'ab%';
> 1
SELECT 'a' LIKE 'A', like('A_', 'Ab'), 'a%' LIKE 'a!%' ESCAPE '!';
> 0|1|1
PRAGMA case_sensitive_like = off;
SELECT count(*) FROM t WHERE a LIKE 'ab%';
> 3
