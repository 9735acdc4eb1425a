CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT UNIQUE);
SELECT id
    FROM users
    WHERE email = = 1;
> error 42601: syntax error at line 3, column 19, near "=": expected an expression
SELECT 'open;
> error 42601: syntax error at line 1, column 8, near "'open;": unrecognized token
SELECT * FROM user;
> error 42S02: no such table: user; did you mean users?
SELECT emial FROM users;
> error 42S22: no such column: emial; did you mean email?
SELECT lenght(email) FROM users;
> error 42704: no such function: lenght; did you mean length?
INSERT INTO users (mail) VALUES (1);
> error 42S22: table users has no column named mail; did you mean email?
SELECT id FROM users a, users b;
> error 42000: ambiguous column name: id
SELECT abs(1, 2);
> error 42000: wrong number of arguments to function abs()
INSERT INTO users VALUES (1, 'a@example.org'), (2, 'a@example.org');
> error 23505: UNIQUE constraint failed: users.email ('a@example.org')
INSERT INTO users VALUES (1, NULL), (1, NULL);
> error 23505: UNIQUE constraint failed: users.id (1)
UPDATE sqlrite_master SET name = 'x';
> error 42000: table sqlrite_master may not be modified
DROP INDEX sqlrite_autoindex_users_email;
> error 42000: index sqlrite_autoindex_users_email belongs to a constraint; use ALTER TABLE ... DROP CONSTRAINT
ATTACH 'other' AS other;
> error HYC00: ATTACH is not supported
CREATE VIRTUAL TABLE v USING fts5(a);
> error HYC00: CREATE VIRTUAL TABLE is not supported
CREATE INDEX i ON users USING gin (email);
> error HYC00: the index method gin is not supported
PRAGMA table_inf(users);
> error HYC00: PRAGMA table_inf is not supported; did you mean table_info?
PRAGMA journal_mode = diary;
> error HY024: journal_mode cannot be 'diary'; it is one of wal, mvcc
PRAGMA page_count = 512;
> error HYC00: setting PRAGMA page_count to 512 is not supported
BEGIN CONCURRENT;
> error 25000: BEGIN CONCURRENT needs journal_mode=mvcc
SELECT * FROM other.users;
> error 42S02: unknown database other; there are only main and temp
SELECT name FROM pragma_table_info WHERE arg = 'users';
> error 42S22: no such column: arg

-- SQLite refuses these too, with other kinds of error.
CREATE TABLE pref (id INTEGER PRIMARY KEY, a TEXT UNIQUE, b TEXT UNIQUE);
INSERT INTO pref VALUES (1, 'a', 'x'), (2, 'b', 'y');
> changed 2
UPDATE pref SET id = NULL;
> error 23502: NOT NULL constraint failed: pref.id
PRAGMA recursive_triggers = on;
CREATE TRIGGER squat AFTER DELETE ON pref BEGIN INSERT INTO pref VALUES (old.id + 10, old.a || '2', 'z'); END;
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the trigger squat
UPDATE OR REPLACE pref SET a = 'a', b = 'z' WHERE id = 2;
> error 23505: UNIQUE constraint failed: pref.b ('z')

-- A table function has no rows of its own apart from the row that gives its arguments.
CREATE TABLE tagged (tags TEXT);
SELECT * FROM tagged RIGHT JOIN json_each(tagged.tags);
> error 42000: a table function on the right of a RIGHT JOIN cannot read tagged, which is on its left; use JOIN or LEFT JOIN
SELECT * FROM tagged t FULL JOIN (pref JOIN json_each(t.tags) e) ON e.value = pref.a;
> error 42000: a table function on the right of a FULL JOIN cannot read t, which is on its left; use JOIN or LEFT JOIN
SELECT e.value, t.tags FROM tagged t FULL JOIN json_each('[7]') e;
> 7|NULL
