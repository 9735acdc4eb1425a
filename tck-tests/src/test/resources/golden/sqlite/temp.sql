CREATE TABLE t (v TEXT);
INSERT INTO t VALUES ('main');
> changed 1
CREATE TEMP TABLE t (v TEXT UNIQUE);
INSERT INTO t VALUES ('temp');
> changed 1
SELECT (SELECT v FROM t), (SELECT v FROM main.t), (SELECT v FROM temp.t);
> temp|main|temp
CREATE TEMP VIEW both AS SELECT v FROM main.t UNION SELECT v FROM temp.t;
CREATE TEMP TRIGGER mirror AFTER INSERT ON main.t BEGIN INSERT INTO t VALUES (new.v || '!'); END;
BEGIN;
INSERT INTO main.t VALUES ('undone');
> changed 1
SELECT * FROM both;
> main
> temp
> undone
> undone!
CREATE TEMP TABLE undone (a);
ROLLBACK;
SELECT * FROM both;
> main
> temp
SELECT type, name, tbl_name FROM sqlite_temp_master;
> table|t|t
> index|sqlite_autoindex_t_1|t
> view|both|both
> trigger|mirror|t
SELECT name FROM sqlite_master;
> t
DROP TABLE t;
SELECT v FROM t;
> main
CREATE TEMP TABLE copy AS SELECT v, length(v) AS n, 1.5 FROM t;
SELECT *, typeof(n) FROM copy;
> main|4|1.5|integer
