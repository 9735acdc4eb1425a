CREATE TABLE pet (id INTEGER PRIMARY KEY, name TEXT, kind TEXT COLLATE NOCASE, age INTEGER);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of COLLATE on column kind
INSERT INTO pet VALUES (1, 'Rex', 'Dog', 3), (2, 'Tom', 'Cat', 9), (3, 'Bo', 'Dog', 5);
> changed 3

-- A subquery's column is named through COLLATE.
CREATE VIEW called AS SELECT name COLLATE NOCASE, (age) FROM pet;
SELECT name, age FROM called WHERE name = 'REX';
> Rex|3
SELECT name FROM (SELECT p.name COLLATE NOCASE FROM pet p UNION ALL SELECT 'rex') WHERE name = 'REX';
> Rex
> rex
WITH w AS (SELECT name COLLATE RTRIM FROM pet) SELECT name FROM w WHERE name = 'Bo  ';
> Bo

-- The column of FULL JOIN USING has its first table's affinity and collation.
CREATE TABLE food (kind TEXT COLLATE NOCASE, age INTEGER);
INSERT INTO food VALUES ('Fish', 7);
> changed 1
SELECT kind FROM pet FULL JOIN food USING (kind) WHERE kind = 'FISH';
> Fish
SELECT age FROM pet FULL JOIN food USING (age) WHERE age IN ('7', '9') ORDER BY 1;
> 7
> 9
SELECT * FROM (SELECT age FROM pet NATURAL FULL JOIN food) WHERE age = '7';
> 7

-- SQLite's own types have no affinity outside a column.
SELECT max(age) = '9', coalesce(age, 0) = '9', coalesce(kind, '') = 'CAT' FROM pet;
> 0|0|0

-- ON may name an alias, and that of an inner join a later table.
SELECT a.id + 1 AS next, b.name FROM pet a JOIN pet b ON b.id = next ORDER BY 1;
> 2|Tom
> 3|Bo
SELECT a.id + 2 AS next, b.name FROM pet a LEFT JOIN pet b ON b.id = next ORDER BY 1;
> 3|Bo
> 4|NULL
> 5|NULL
SELECT count(*) FROM pet a JOIN pet b ON b.id = c.id JOIN pet c ON c.kind = a.kind;
> 5
SELECT a.id, f.kind FROM pet a JOIN pet b ON b.id = a.id AND f.age IS NULL LEFT JOIN food f ON f.age = a.age + 2 ORDER BY 1;
> 1|NULL
> 2|NULL
SELECT count(*) FROM pet a LEFT JOIN pet b ON b.id = c.id JOIN pet c;
> error 42000: the ON clause of an outer join refers to a table to its right
SELECT count(*) AS n FROM pet a JOIN pet b ON n > 0;
> error 42000: misuse of an aggregate function in the alias n

-- Table functions and the catalog have rowids.
SELECT rowid, value FROM json_each('[30, 10, 20]') ORDER BY rowid DESC;
> 2|20
> 1|10
> 0|30
SELECT name FROM sqlite_master ORDER BY rowid DESC;
> food
> called
> pet
SELECT p.rowid, j.rowid FROM pet p, json_each('[1]') j ORDER BY 1;
> 1|0
> 2|0
> 3|0

-- A position may have a sign.
SELECT name, age FROM pet ORDER BY +2;
> Rex|3
> Bo|5
> Tom|9
SELECT kind, count(*) FROM pet GROUP BY + +1 ORDER BY - -2;
> Cat|1
> Dog|2
SELECT name FROM pet ORDER BY +2;
> error 42000: ORDER BY term 2 is out of range - should be between 1 and 1

-- Bare columns come from the last min or max that saw the row.
SELECT name, max(age), min(age) FILTER (WHERE age > 50) FROM pet;
> Tom|9|NULL
SELECT name, max(age) FILTER (WHERE age > 50), min(age) FROM pet;
> Rex|NULL|3
SELECT name, max(age) FILTER (WHERE kind = 'dog') FROM pet;
> Bo|5

-- A row value IN a list or a subquery, by way of an index.
CREATE TABLE cell (x INTEGER, y INTEGER, v TEXT, PRIMARY KEY (x, y));
INSERT INTO cell VALUES (1, 1, 'a'), (1, 2, 'b'), (2, 1, 'c'), (2, 2, 'd');
> changed 4
SELECT v FROM cell WHERE (x, y) IN (VALUES (1, 2), (2, 1), (2, 1), (NULL, 1)) ORDER BY v;
> b
> c
SELECT v FROM cell WHERE (y, x) IN (SELECT id, '1' FROM pet) ORDER BY v;
> a
> b
SELECT v FROM cell WHERE (x, v) IN (VALUES (1, 'b'), (1, 'c'), (2, 'c')) ORDER BY v;
> b
> c
SELECT name FROM pet WHERE EXISTS (SELECT 1 FROM cell WHERE (x, y) IN (VALUES (id, 2), (id, 3))) ORDER BY id;
> Rex
> Tom

-- A trigger stays on the table that it was made for, and each schema has its own sequences.
CREATE TABLE log (v TEXT);
CREATE TEMP TRIGGER watch AFTER INSERT ON food BEGIN INSERT INTO log VALUES ('temp ' || new.kind); END;
CREATE TEMP TABLE food (kind TEXT, age INTEGER);
CREATE TRIGGER main.note AFTER INSERT ON food BEGIN INSERT INTO log VALUES ('main ' || new.kind); END;
CREATE TRIGGER main.wrong AFTER INSERT ON temp.food BEGIN SELECT 1; END;
> error 42000: the trigger main.wrong cannot be on a temporary table
INSERT INTO main.food VALUES ('stored', 1);
> changed 1
INSERT INTO temp.food VALUES ('passing', 1);
> changed 1
SELECT v FROM log ORDER BY v;
> main stored
> temp stored
CREATE TABLE lasting (id INTEGER PRIMARY KEY AUTOINCREMENT);
CREATE TEMP TABLE fleeting (id INTEGER PRIMARY KEY AUTOINCREMENT);
INSERT INTO lasting VALUES (3);
> changed 1
INSERT INTO fleeting VALUES (8);
> changed 1
SELECT * FROM main.sqlite_sequence UNION ALL SELECT * FROM temp.sqlite_sequence UNION ALL SELECT * FROM sqlite_sequence;
> lasting|3
> fleeting|8
> fleeting|8
