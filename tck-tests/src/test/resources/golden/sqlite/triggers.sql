CREATE TABLE t (id INTEGER PRIMARY KEY, v INTEGER, touched INTEGER DEFAULT 0);
CREATE TABLE log (what TEXT);
CREATE TRIGGER before_insert BEFORE INSERT ON t BEGIN
    SELECT RAISE(ABORT, 'negative') WHERE new.v < 0;
    SELECT RAISE(IGNORE) WHERE new.v = 0;
    SELECT RAISE(FAIL, 'thirteen') WHERE new.v = 13;
    INSERT INTO log VALUES ('before ' || new.id);
    END;
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the trigger before_insert
CREATE TRIGGER after_insert AFTER INSERT ON t BEGIN INSERT INTO log VALUES ('after ' || new.id); END;
CREATE TRIGGER after_update AFTER UPDATE OF v ON t WHEN new.v <> old.v BEGIN
    UPDATE t SET touched = touched + 1, v = v WHERE id = new.id;
    INSERT INTO log VALUES (old.v || ' to ' || new.v);
    END;
CREATE TRIGGER after_delete AFTER DELETE ON t BEGIN INSERT INTO log VALUES ('gone ' || old.rowid); END;
INSERT INTO t (v) VALUES (5), (0), (6);
> changed 2
SELECT last_insert_rowid();
> 2
INSERT INTO t (v) VALUES (7), (-1);
> error 23000: negative
INSERT INTO t (v) VALUES (8), (13);
> error 23000: thirteen
UPDATE t SET v = 6;
> changed 3
SELECT * FROM t;
> 1|6|1
> 2|6|0
> 3|6|1
DELETE FROM t;
> changed 3
SELECT group_concat(what, '; ') FROM log;
> before -1; after 1; before -1; after 2; before -1; after 3; 5 to 6; 8 to 6; gone 1; gone 2; gone 3
-- A trigger fires itself only with recursive_triggers.
CREATE TABLE n (i INTEGER);
CREATE TRIGGER grow AFTER INSERT ON n WHEN new.i < 5 BEGIN INSERT INTO n VALUES (new.i + 1); END;
INSERT INTO n VALUES (1);
> changed 1
PRAGMA recursive_triggers = on;
INSERT INTO n VALUES (2);
> changed 1
SELECT group_concat(i) FROM n;
> 1,2,2,3,4,5
INSERT INTO n VALUES (-9000);
> error 54000: the nesting of triggers exceeds the limit of 64
DROP TRIGGER grow;
DROP TRIGGER grow;
> error 42704: no such trigger: grow
CREATE TRIGGER bad INSTEAD OF INSERT ON n BEGIN SELECT 1; END;
> error 42000: cannot create INSTEAD OF trigger on table: n
SELECT RAISE(IGNORE);
> error 42000: RAISE() may only be used within a trigger
