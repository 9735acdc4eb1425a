-- changes() in a trigger counts the trigger's last step, and is the caller's again afterwards.
CREATE TABLE hit (word TEXT);
CREATE TABLE total (word TEXT, n INTEGER);
CREATE TABLE seen (what TEXT, n INTEGER);
CREATE TRIGGER add_up AFTER INSERT ON hit BEGIN
    UPDATE total SET n = n + 1 WHERE word = new.word;
    INSERT INTO total SELECT new.word, 1 WHERE changes() = 0;
    END;
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the trigger add_up
CREATE TRIGGER first AFTER INSERT ON hit BEGIN
    INSERT INTO seen VALUES ('before', changes());
    UPDATE total SET n = n;
    SELECT 1;
    INSERT INTO seen VALUES ('after', changes());
    END;
INSERT INTO hit VALUES ('a'), ('b'), ('a');
> changed 3
INSERT INTO hit VALUES ('c');
> changed 1
SELECT * FROM total ORDER BY word;
> a|2
> b|1
> c|1
SELECT * FROM seen;
> before|0
> after|0
> before|0
> after|1
> before|0
> after|2
> before|3
> after|2

-- REPLACE looks again once its triggers and cascades have run.
PRAGMA recursive_triggers = on;
CREATE TABLE pref (id INTEGER PRIMARY KEY, a TEXT UNIQUE, b TEXT UNIQUE);
INSERT INTO pref VALUES (1, 'a', 'x'), (2, 'b', 'y');
> changed 2
CREATE TRIGGER squat AFTER DELETE ON pref BEGIN INSERT INTO pref VALUES (old.id + 10, old.a || '2', 'z'); END;
REPLACE INTO pref VALUES (3, 'a', 'z');
> error 23505: UNIQUE constraint failed: pref.b ('z')
REPLACE INTO pref VALUES (11, 'a', 'w');
> error 23505: UNIQUE constraint failed: pref.id (11)
SELECT * FROM pref ORDER BY id;
> 1|a|x
> 2|b|y
REPLACE INTO pref VALUES (3, 'a', 'w');
> changed 1
SELECT * FROM pref ORDER BY id;
> 2|b|y
> 3|a|w
> 11|a2|z
CREATE TABLE opt (name TEXT UNIQUE, v INTEGER);
INSERT INTO opt VALUES ('w', 1);
> changed 1
CREATE TRIGGER keep AFTER DELETE ON opt BEGIN INSERT INTO opt VALUES ('old ' || old.name, old.v); END;
REPLACE INTO opt VALUES ('w', 2);
> changed 1
SELECT * FROM opt ORDER BY v;
> old w|1
> w|2
PRAGMA recursive_triggers = off;
CREATE TABLE node (id INTEGER PRIMARY KEY, name TEXT UNIQUE, up INTEGER DEFAULT 1 UNIQUE REFERENCES node ON DELETE SET DEFAULT);
INSERT INTO node VALUES (1, 'root', NULL), (2, 'mid', NULL), (3, 'leaf', 2);
> changed 3
REPLACE INTO node VALUES (4, 'mid', 1);
> error 23505: UNIQUE constraint failed: node.up (1)
SELECT * FROM node ORDER BY id;
> 1|root|NULL
> 2|mid|NULL
> 3|leaf|2

-- A cascade that a trigger sets off inside another cascade is over before the trigger goes on.
CREATE TABLE a (id INTEGER PRIMARY KEY);
CREATE TABLE b (id INTEGER PRIMARY KEY, a INTEGER REFERENCES a ON DELETE CASCADE);
CREATE TABLE c (b INTEGER REFERENCES b ON DELETE CASCADE);
CREATE TRIGGER left_over AFTER DELETE ON b BEGIN INSERT INTO seen SELECT 'left', count(*) FROM c; END;
INSERT INTO a VALUES (1);
> changed 1
INSERT INTO b VALUES (1, 1), (2, 1);
> changed 2
INSERT INTO c VALUES (1), (2), (2);
> changed 3
DELETE FROM a;
> changed 1
SELECT n FROM seen WHERE what = 'left';
> 2
> 0

-- A subquery of RETURNING sees each write to its table.
CREATE TABLE line (v INTEGER);
INSERT INTO line VALUES (1), (2), (3) RETURNING v, (SELECT sum(v) FROM line);
> 1|1
> 2|3
> 3|6
UPDATE line SET v = v * 10 RETURNING v, (SELECT max(v) FROM line), (SELECT count(*) FROM line o WHERE o.v > line.v);
> 10|10|0
> 20|20|0
> 30|30|0
DELETE FROM line RETURNING v, EXISTS (SELECT 1 FROM line WHERE v = 20), 30 IN (SELECT v FROM line);
> 10|1|1
> 20|0|1
> 30|0|0

-- A WITH table that the statement has read keeps its rows for RETURNING.
CREATE TABLE price (id INTEGER PRIMARY KEY, cents INTEGER);
INSERT INTO price VALUES (1, 10), (2, 20), (3, 30);
> changed 3
WITH was AS MATERIALIZED (SELECT * FROM price) UPDATE price SET cents = cents + 1 WHERE id IN (SELECT id FROM was) RETURNING (SELECT cents FROM was WHERE was.id = price.id), cents, (SELECT sum(cents) FROM price);
> 10|11|61
> 20|21|62
> 30|31|63
WITH once AS MATERIALIZED (SELECT count(*) AS n FROM price) INSERT INTO price VALUES (4, 0), (5, 0) RETURNING (SELECT n FROM once);
> 4
> 4
WITH was AS MATERIALIZED (SELECT * FROM price) DELETE FROM price WHERE EXISTS (SELECT 1 FROM was) RETURNING id, (SELECT sum(cents) FROM was);
> 1|63
> 2|63
> 3|63
> 4|63
> 5|63

-- A table is copied whole into one that generates the same columns.
CREATE TABLE now (n INTEGER, twice INTEGER AS (n * 2), note TEXT);
CREATE TABLE past (n INTEGER, twice INTEGER AS (n * 2), note TEXT);
CREATE TABLE unlike (n INTEGER, twice INTEGER AS (n * 3), note TEXT);
INSERT INTO now VALUES (21, 'x');
> changed 1
INSERT INTO past SELECT * FROM now;
> changed 1
SELECT * FROM past;
> 21|42|x
INSERT INTO unlike SELECT * FROM now;
> error 42000: 3 values were supplied for 2 columns of table unlike
INSERT INTO past SELECT 1, 2, 'y';
> error 42000: 3 values were supplied for 2 columns of table past

-- Each side of a FULL JOIN is drawn once, so each of its rows is either matched or padded.
CREATE TABLE seat (id INTEGER PRIMARY KEY);
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 200) INSERT INTO seat SELECT i FROM n;
> changed 200
CREATE VIEW drawn AS SELECT id + abs(random() % 2) * 1000 AS id FROM seat;
SELECT count(*), count(DISTINCT seat.id) FROM (SELECT id FROM seat WHERE random() % 2) d FULL JOIN seat ON d.id = seat.id;
> 200|200
SELECT count(seat.id), count(drawn.id), count(DISTINCT drawn.id % 1000) FROM seat FULL JOIN drawn ON drawn.id = seat.id;
> 200|200|200
WITH d AS (SELECT * FROM drawn) SELECT count(c.id), count(d.id) FROM seat a JOIN d ON d.id % 1000 = a.id FULL JOIN seat c ON c.id = d.id;
> 200|200
