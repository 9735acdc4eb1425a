CREATE TABLE pair (a TEXT, b INTEGER, v, PRIMARY KEY (a, b), UNIQUE (v)) WITHOUT ROWID;
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the column v, which has no type
INSERT INTO pair VALUES ('x', 1, NULL), ('x', 2, NULL), ('y', 1, 1);
> changed 3
INSERT INTO pair VALUES ('x', 1, 5);
> error 23505: UNIQUE constraint failed: pair.a, pair.b ('x', 1)
INSERT INTO pair VALUES ('z', 1, 1.0);
> error 23505: UNIQUE constraint failed: pair.v (1.0)
INSERT INTO pair VALUES (NULL, 1, 9);
> error 23502: NOT NULL constraint failed: pair.a
SELECT v FROM pair WHERE a = 'y' AND b = 1;
> 1
SELECT rowid FROM pair;
> error 42S22: no such column: rowid
CREATE TABLE word (w TEXT PRIMARY KEY COLLATE NOCASE) STRICT;
INSERT INTO word VALUES ('Apple');
> changed 1
INSERT INTO word VALUES ('APPLE');
> error 23505: UNIQUE constraint failed: word.w ('APPLE')
CREATE TABLE counter (id INTEGER PRIMARY KEY AUTOINCREMENT, v TEXT);
INSERT INTO counter (v) VALUES ('a'), ('b');
> changed 2
DELETE FROM counter WHERE id = 2;
> changed 1
INSERT INTO counter (v) VALUES ('c') RETURNING id;
> 3
SELECT * FROM sqlite_sequence;
> counter|3
UPDATE sqlite_sequence SET seq = 99 WHERE name = 'counter' RETURNING seq;
> 99
INSERT INTO counter (v) VALUES ('d') RETURNING id;
> 100
DELETE FROM counter;
> changed 3
DELETE FROM sqlite_sequence RETURNING name;
> counter
INSERT INTO counter (v) VALUES ('e') RETURNING id;
> 1
CREATE TABLE bad (a INTEGER PRIMARY KEY, b INTEGER PRIMARY KEY);
> error 42000: table bad has more than one primary key
CREATE TABLE bad (a TEXT PRIMARY KEY AUTOINCREMENT);
> error 42000: AUTOINCREMENT is only allowed on an INTEGER PRIMARY KEY
CREATE TABLE bad (a, A);
> error 42710: duplicate column name: A
CREATE TABLE counter (a);
> error 42710: table counter already exists
CREATE TABLE IF NOT EXISTS counter (a);
