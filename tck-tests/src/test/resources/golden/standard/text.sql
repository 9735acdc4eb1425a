-- Text in the standard dialect.
PRAGMA dialect;
> standard
PRAGMA dialect = sqlite;
> error HY024: dialect can only be given when the connection is opened
SELECT upper('émile'), lower('ÉMILE'), upper('abc');
> ÉMILE|émile|ABC
SELECT concat(TRUE, 'x'), concat_ws('-', FALSE, 1);
> TRUEx|FALSE-1
CREATE TABLE public.person (name VARCHAR(5), login VARCHAR_IGNORECASE(9) UNIQUE, photo VARBINARY(2));
CREATE INDEX by_name ON person (name);
INSERT INTO person (name, login) VALUES ('Apple', 'Émile'), ('apple', 'smith'), ('a%ple', 'Zoë'), ('ééééé', NULL);
> changed 4
INSERT INTO person (name) VALUES ('abcdef');
> error 22001: cannot store 'abcdef' in VARCHAR(5) column person.name
INSERT INTO person (photo) VALUES (x'010203');
> error 22001: cannot store X'010203' in VARBINARY(2) column person.photo
UPDATE person SET name = name || '!';
> error 22001: cannot store 'Apple!' in VARCHAR(5) column person.name
INSERT INTO person (login) VALUES ('éMILE');
> error 23505: UNIQUE constraint failed: person.login ('éMILE')
SELECT name FROM person WHERE name LIKE 'App%';
> Apple
SELECT name FROM person WHERE name LIKE 'a\%%';
> a%ple
SELECT count(*) FROM person WHERE name ILIKE 'APP%';
> 2
SELECT 'a\b' LIKE 'a\b' ESCAPE '', 'a_' LIKE 'a!_' ESCAPE '!';
> 1|1
SELECT login FROM person WHERE login = 'ZOË' OR login LIKE 'émi%' OR login IN ('SMITH') ORDER BY login;
> smith
> Zoë
> Émile
SELECT CAST('éabcdef' AS VARCHAR(3)), CAST(TRUE AS VARCHAR);
> éab|TRUE
ALTER TABLE person ALTER COLUMN name TYPE VARCHAR(2);
> error 22001: cannot store 'Apple' in VARCHAR(2) column person.name
CREATE TEMP TABLE scratch (s VARCHAR(1));
INSERT INTO scratch VALUES ('ab');
> error 22001: cannot store 'ab' in VARCHAR(1) column scratch.s
SELECT "missing" FROM person;
> error 42S22: no such column: missing
CREATE TABLE bad (s TEXT DEFAULT "word");
> error 42000: the default of column s is a name; write a string in single quotes
VACUUM;
SELECT 'a' LIKE 'A';
> 0
