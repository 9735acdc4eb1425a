CREATE TABLE t (id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL DEFAULT 'x', code TEXT UNIQUE, twice INT AS (id * 2));
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the generated column twice
CREATE TABLE pair (a TEXT, b INT, PRIMARY KEY (b, a));
CREATE INDEX t_name ON t (name COLLATE NOCASE DESC, id + 1);
CREATE VIEW v AS SELECT id, name FROM t;
SELECT type, name, tbl_name, sql FROM sqlite_master;
> table|t|t|CREATE TABLE t (id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL DEFAULT 'x', code TEXT UNIQUE, twice INT AS (id * 2))
> index|sqlite_autoindex_t_1|t|NULL
> table|pair|pair|CREATE TABLE pair (a TEXT, b INT, PRIMARY KEY (b, a))
> index|sqlite_autoindex_pair_1|pair|NULL
> index|t_name|t|CREATE INDEX t_name ON t (name COLLATE NOCASE DESC, id + 1)
> view|v|v|CREATE VIEW v AS SELECT id, name FROM t
SELECT count(*) FROM main.sqlite_schema;
> 6
PRAGMA table_info(t);
> 0|id|INTEGER|0|NULL|1
> 1|name|VARCHAR(20)|1|'x'|0
> 2|code|TEXT|0|NULL|0
PRAGMA main.table_xinfo('t');
> 0|id|INTEGER|0|NULL|1|0
> 1|name|VARCHAR(20)|1|'x'|0|0
> 2|code|TEXT|0|NULL|0|0
> 3|twice|INT|0|NULL|0|2
PRAGMA table_info(pair);
> 0|a|TEXT|0|NULL|2
> 1|b|INT|0|NULL|1
PRAGMA table_info(v);
> 0|id|INTEGER|0|NULL|0
> 1|name|VARCHAR(20)|0|NULL|0
PRAGMA index_list(t);
> 0|t_name|0|c|0
> 1|sqlite_autoindex_t_1|1|u|0
PRAGMA index_xinfo(t_name);
> 0|1|name|1|NOCASE|1
> 1|-2|NULL|0|BINARY|1
> 2|-1|NULL|0|BINARY|0
SELECT m.name, l.origin, i.seqno, i.name FROM sqlite_master AS m, pragma_index_list(m.name) AS l, pragma_index_info(l.name) AS i
    WHERE m.type = 'table' ORDER BY 1, 2, 3;
> pair|pk|0|b
> pair|pk|1|a
> t|c|0|name
> t|c|1|NULL
> t|u|0|code
SELECT schema, name, type, ncol, wr, strict FROM pragma_table_list ORDER BY 1, 2;
> main|pair|table|2|0|0
> main|sqlite_schema|table|5|0|0
> main|t|table|4|0|0
> main|v|view|2|0|0
> temp|sqlite_temp_schema|table|5|0|0
PRAGMA user_version;
> 0
PRAGMA user_version = 7;
SELECT * FROM pragma_user_version;
> 7
PRAGMA integrity_check;
> ok
DELETE FROM sqlite_master;
> error 42000: table sqlite_master may not be modified
DROP TABLE sqlite_master;
> error 42000: sqlite_master may not be dropped
CREATE TABLE sqlite_mine (a);
> error 42000: object name reserved for internal use: sqlite_mine
