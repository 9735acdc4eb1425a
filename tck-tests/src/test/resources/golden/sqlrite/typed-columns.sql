CREATE TABLE t (i INTEGER, r REAL, s TEXT, b BOOLEAN, j JSON, v VECTOR(2));
-- What converts without loss is converted.
INSERT INTO t VALUES ('42', 3, 1.5, 1, '[1]', '[1, 2.5]'), (7.0, '2.5', 12, 'false', 5, [0, -1]);
> changed 2
SELECT *, typeof(i), typeof(r), typeof(s) FROM t;
> 42|3.0|1.5|1|[1]|[1.0, 2.5]|integer|real|text
> 7|2.5|12|0|5|[0.0, -1.0]|integer|real|text
SELECT b + 1, b || '', b = TRUE, b IS FALSE FROM t;
> 2|1|1|0
> 1|0|0|1
INSERT INTO t (i) VALUES ('abc');
> error 22018: cannot store 'abc' in INTEGER column t.i
INSERT INTO t (i) VALUES (1.5);
> error 22018: cannot store 1.5 in INTEGER column t.i
INSERT INTO t (i) VALUES (1e30);
> error 22003: cannot store 1.0e+30 in INTEGER column t.i
INSERT INTO t (r) VALUES (9007199254740993);
> error 22018: cannot store 9007199254740993 in REAL column t.r
INSERT INTO t (s) VALUES (x'ff');
> error 22018: cannot store X'FF' in TEXT column t.s
INSERT INTO t (b) VALUES (2);
> error 22018: cannot store 2 in BOOLEAN column t.b
INSERT INTO t (j) VALUES ('{oops');
> error 22018: cannot store '{oops' in JSON column t.j: malformed JSON
INSERT INTO t (v) VALUES ([1, 2, 3]);
> error 22018: cannot store [1.0, 2.0, 3.0] in VECTOR(2) column t.v: it needs 2 finite numbers
UPDATE t SET i = 'x' WHERE i = 7;
> error 22018: cannot store 'x' in INTEGER column t.i
CREATE TABLE loose (a, b ANY, c MONEY, d VARCHAR(2), e BLOB, u UUID);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the column a, which has no type
INSERT INTO loose VALUES ('1', '1', '1.0', 'longer', 'hi', 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'), (1.5, x'01', 'text', 1, x'', NULL);
> changed 2
SELECT *, typeof(a), typeof(b), typeof(c) FROM loose;
> 1|1|1|longer|x'6869'|a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11|text|text|integer
> 1.5|x'01'|text|1|x''|NULL|real|blob|text
SELECT count(*) FROM loose WHERE u = 'a0eebc999c0b4ef8bb6d6bb9bd380a11';
> 1
INSERT INTO loose (u) VALUES ('not a uuid');
> error 22018: cannot store 'not a uuid' in UUID column loose.u
CREATE TABLE keyed (k TEXT PRIMARY KEY);
INSERT INTO keyed VALUES (NULL);
> error 23502: NOT NULL constraint failed: keyed.k

-- A JSON column holds the text of a JSONB blob.
CREATE TABLE binary_docs (doc JSONB);
INSERT INTO binary_docs VALUES (jsonb_object('a', 1)) RETURNING doc, typeof(doc);
> {"a":1}|text

-- An index is the same for every connection, so one that has a LIKE is of no use under case_sensitive_like.
CREATE TABLE cased (a TEXT);
CREATE INDEX cased_part ON cased (a) WHERE a NOT LIKE 'x%';
PRAGMA case_sensitive_like = on;
INSERT INTO cased VALUES ('X');
> changed 1
SELECT a FROM cased WHERE a = 'X' AND a NOT LIKE 'x%';
> X
PRAGMA case_sensitive_like = off;
PRAGMA integrity_check;
> ok
