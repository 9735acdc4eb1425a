CREATE TABLE t (id INTEGER PRIMARY KEY, g TEXT, v INTEGER);
INSERT INTO t VALUES (1, 'a', 1), (2, 'a', 2), (3, 'b', 3);
> changed 3
CREATE VIEW totals (name, total) AS SELECT g, sum(v) FROM t GROUP BY g;
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the view totals
CREATE VIEW big AS SELECT * FROM totals WHERE total > 2;
SELECT * FROM big JOIN t ON t.g = big.name ORDER BY id;
> a|3|1|a|1
> a|3|2|a|2
> b|3|3|b|3
DELETE FROM totals;
> error 42000: cannot modify totals because it is a view
CREATE TRIGGER totals_insert INSTEAD OF INSERT ON totals BEGIN INSERT INTO t (g, v) VALUES (new.name, new.total); END;
CREATE TRIGGER totals_update INSTEAD OF UPDATE OF name ON totals BEGIN UPDATE t SET g = new.name WHERE g = old.name; END;
CREATE TRIGGER totals_delete INSTEAD OF DELETE ON totals BEGIN DELETE FROM t WHERE g = old.name; END;
INSERT INTO totals VALUES ('c', 9);
> changed 0
UPDATE totals SET name = 'z' WHERE name = 'a';
> changed 0
DELETE FROM totals WHERE name = 'b';
> changed 0
SELECT * FROM t;
> 1|z|1
> 2|z|2
> 4|c|9
DROP TABLE totals;
> error 42000: use DROP VIEW to delete view totals
DROP VIEW totals;
SELECT * FROM big;
> error 42S02: no such table: totals
SELECT count(*) FROM sqlite_master WHERE type = 'trigger';
> 0
CREATE VIEW loop AS SELECT * FROM loop;
SELECT * FROM loop;
> error 42000: view loop is circularly defined
