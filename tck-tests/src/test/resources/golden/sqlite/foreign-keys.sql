CREATE TABLE parent (id INTEGER PRIMARY KEY, a TEXT, b TEXT, UNIQUE (a, b));
> warning: the database moves to the extended format, which the Rust engine cannot open, because of an index or UNIQUE that is not on one INTEGER or TEXT column in plain ascending order
CREATE TABLE plain (p INTEGER REFERENCES parent);
CREATE TABLE follows (p INTEGER REFERENCES parent ON DELETE CASCADE ON UPDATE CASCADE);
CREATE TABLE clears (p INTEGER DEFAULT 1 REFERENCES parent ON DELETE SET NULL ON UPDATE SET DEFAULT);
CREATE TABLE strict (a TEXT, b TEXT, FOREIGN KEY (a, b) REFERENCES parent (a, b) ON DELETE RESTRICT);
CREATE TABLE later (p INTEGER REFERENCES parent DEFERRABLE INITIALLY DEFERRED);
INSERT INTO parent VALUES (1, 'x', 'y'), (2, NULL, NULL), (3, NULL, NULL), (4, NULL, NULL);
> changed 4
INSERT INTO plain VALUES (4), (NULL);
> changed 2
INSERT INTO plain VALUES (9);
> error 23503: FOREIGN KEY constraint failed: plain_p_fkey: plain (p) = (9) needs a row in parent
INSERT INTO follows VALUES (2), (3);
> changed 2
INSERT INTO clears VALUES (2), (3);
> changed 2
INSERT INTO strict VALUES ('x', 'y'), ('nope', NULL);
> changed 2
INSERT INTO strict VALUES ('x', 'z');
> error 23503: FOREIGN KEY constraint failed: strict_a_b_fkey: strict (a, b) = ('x', 'z') needs a row in parent
UPDATE parent SET id = 20 WHERE id = 2;
> changed 1
DELETE FROM parent WHERE id = 3;
> changed 1
SELECT (SELECT group_concat(p) FROM follows), (SELECT group_concat(ifnull(p, 'null')) FROM clears);
> 20|1,null
DELETE FROM parent WHERE id = 4;
> error 23503: FOREIGN KEY constraint failed: plain_p_fkey: plain (p) = (4) needs a row in parent
DELETE FROM parent WHERE id = 1;
> error 23503: FOREIGN KEY constraint failed: strict_a_b_fkey: strict (a, b) = ('x', 'y') needs a row in parent
UPDATE parent SET a = 'w' WHERE id = 1;
> error 23503: FOREIGN KEY constraint failed: strict_a_b_fkey: strict (a, b) = ('x', 'y') needs a row in parent
REPLACE INTO parent VALUES (4, 'new', NULL);
> changed 1
-- A deferred key is checked at COMMIT, which fails and leaves the transaction open.
BEGIN;
INSERT INTO later VALUES (7);
> changed 1
COMMIT;
> error 23503: FOREIGN KEY constraint failed: later_p_fkey: later (p) = (7) needs a row in parent
INSERT INTO parent (id) VALUES (7);
> changed 1
COMMIT;
INSERT INTO later VALUES (8);
> error 23503: FOREIGN KEY constraint failed: later_p_fkey: later (p) = (8) needs a row in parent
BEGIN;
PRAGMA defer_foreign_keys = on;
INSERT INTO plain VALUES (8);
> changed 1
INSERT INTO parent (id) VALUES (8);
> changed 1
COMMIT;
-- An immediate key is checked when the statement ends.
CREATE TABLE node (id INTEGER PRIMARY KEY, up INTEGER REFERENCES node ON DELETE CASCADE);
WITH RECURSIVE n (i) AS (SELECT 500 UNION ALL SELECT i - 1 FROM n WHERE i > 1) INSERT INTO node SELECT i, nullif(i - 1, 0) FROM n;
> changed 500
DELETE FROM node WHERE id = 3;
> changed 1
SELECT count(*) FROM node;
> 2
DROP TABLE parent;
> error 23503: FOREIGN KEY constraint failed: strict_a_b_fkey: strict (a, b) = ('x', 'y') needs a row in parent
PRAGMA foreign_keys = off;
INSERT INTO plain VALUES (99);
> changed 1
PRAGMA foreign_key_check;
> plain|4|parent|0
PRAGMA foreign_key_list(strict);
> 0|0|parent|a|a|NO ACTION|RESTRICT|NONE
> 0|1|parent|b|b|NO ACTION|RESTRICT|NONE
PRAGMA foreign_key_list(follows);
> 0|0|parent|p|NULL|CASCADE|CASCADE|NONE
PRAGMA foreign_keys = on;
CREATE TABLE mismatch (a TEXT REFERENCES parent (a));
INSERT INTO mismatch VALUES ('x');
> error 42000: foreign key mismatch: mismatch refers to columns of parent that are not its PRIMARY KEY or UNIQUE

-- A trigger that keeps an action from a row does not leave an orphan.
CREATE TABLE kept_parent (id INTEGER PRIMARY KEY);
CREATE TABLE kept_child (p INTEGER REFERENCES kept_parent ON DELETE CASCADE ON UPDATE SET NULL);
CREATE TRIGGER kept_on_delete BEFORE DELETE ON kept_child BEGIN SELECT RAISE(IGNORE); END;
CREATE TRIGGER kept_on_update BEFORE UPDATE ON kept_child BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO kept_parent VALUES (1);
> changed 1
INSERT INTO kept_child VALUES (1);
> changed 1
DELETE FROM kept_parent;
> error 23503: FOREIGN KEY constraint failed: kept_child_p_fkey: kept_child (p) = (1) needs a row in kept_parent
UPDATE kept_parent SET id = 2;
> error 23503: FOREIGN KEY constraint failed: kept_child_p_fkey: kept_child (p) = (1) needs a row in kept_parent

-- A FAIL in the middle of an action undoes the statement, which would otherwise leave orphans in this child and the next.
CREATE TABLE halted_parent (id INTEGER PRIMARY KEY);
CREATE TABLE halted_child (p INTEGER REFERENCES halted_parent ON DELETE CASCADE ON UPDATE CASCADE);
CREATE TABLE halted_sibling (p INTEGER REFERENCES halted_parent ON DELETE CASCADE ON UPDATE CASCADE);
CREATE TRIGGER halts_delete BEFORE DELETE ON halted_child BEGIN SELECT RAISE(FAIL, 'stop'); END;
CREATE TRIGGER halts_update BEFORE UPDATE ON halted_child BEGIN SELECT RAISE(FAIL, 'stop'); END;
INSERT INTO halted_parent VALUES (1), (2);
> changed 2
INSERT INTO halted_child VALUES (2);
> changed 1
INSERT INTO halted_sibling VALUES (2);
> changed 1
DELETE FROM halted_parent;
> error 23503: FOREIGN KEY constraint failed: its action was stopped by: stop
SELECT id, (SELECT p FROM halted_child), (SELECT p FROM halted_sibling) FROM halted_parent;
> 1|2|2
> 2|2|2
UPDATE halted_parent SET id = id + 10;
> error 23503: FOREIGN KEY constraint failed: its action was stopped by: stop
SELECT id, (SELECT p FROM halted_child), (SELECT p FROM halted_sibling) FROM halted_parent;
> 1|2|2
> 2|2|2
