-- The standard's forms of query that SQLite lacks.
CREATE TABLE score (player TEXT, game INT, points INT);
INSERT INTO score VALUES ('a', 1, 10), ('a', 2, 30), ('b', 1, 30), ('b', 2, 20), ('c', 1, NULL), ('c', 1, NULL);
> changed 6
SELECT count(DISTINCT (player, game)), count(DISTINCT (game, points)), count((game, points)) FROM score;
> 5|5|6
SELECT DISTINCT ON (player) game FROM score ORDER BY player, points DESC;
> 2
> 1
> 1
SELECT * FROM (SELECT DISTINCT ON (game) player, points FROM score ORDER BY points DESC, player) WHERE player = 'b';
> b|30
SELECT DISTINCT ON (game) game FROM score UNION ALL SELECT 9;
> 1
> 2
> 9
SELECT player FROM score ORDER BY points DESC FETCH FIRST 1 ROW WITH TIES;
> a
> b
SELECT points FROM score ORDER BY points OFFSET 3 ROWS FETCH NEXT 2 ROWS WITH TIES;
> 20
> 30
> 30
SELECT points FROM score ORDER BY points OFFSET 1 ROW FETCH NEXT 0 ROWS WITH TIES;
> (no rows)
SELECT game, count(*) FROM score GROUP BY game ORDER BY count(*) FETCH FIRST ROW WITH TIES;
> 2|2
SELECT player FROM score FETCH FIRST 1 ROW WITH TIES;
> error 42000: FETCH WITH TIES needs an ORDER BY
DELETE FROM score ORDER BY points FETCH FIRST 1 ROW WITH TIES;
> error HYC00: FETCH WITH TIES in an UPDATE, a DELETE or a recursive query is not supported
SELECT 30 = ANY (SELECT points FROM score), 5 = SOME (SELECT points FROM score), 5 <> ALL (SELECT game FROM score);
> 1|NULL|1
SELECT 40 > ALL (SELECT points FROM score), 20 > ALL (SELECT points FROM score), 40 > ALL (SELECT points FROM score WHERE points), 1 > ALL (SELECT 1 WHERE 0);
> NULL|0|1|1
SELECT 5 > ANY (SELECT points FROM score), 20 > ANY (SELECT points FROM score), NULL > ANY (SELECT 1 WHERE 0);
> NULL|1|0
SELECT player, game FROM score s WHERE points >= ALL (SELECT points FROM score WHERE player = s.player);
> a|2
> b|1
SELECT player FROM score GROUP BY player HAVING sum(points) >= ALL (SELECT total(points) FROM score GROUP BY player);
> b
SELECT ('a', 2) = ANY (SELECT player, game FROM score), ('c', 2) > ALL (SELECT player, game FROM score);
> 1|1
SELECT ALL (SELECT 1) + ANY (SELECT 1);
> error 42000: ANY, SOME and ALL may only follow =, <>, <, <=, > or >=
SELECT listagg(player) WITHIN GROUP (ORDER BY points DESC, player), listagg(DISTINCT player, '+') WITHIN GROUP (ORDER BY player DESC) FROM score;
> a,b,b,a,c,c|c+b+a
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY points) FROM score;
> 25.0

-- Dates.
SELECT DATE '2024-01-31' + INTERVAL '1' MONTH, DATE '2024-01-31' - INTERVAL '36' HOUR, INTERVAL '1 week 2 days' + DATE '2024-01-31';
> 2024-02-29|2024-01-29 12:00:00|2024-02-09
SELECT DATE '2024-02-29' + INTERVAL '1-1' YEAR TO MONTH, TIMESTAMP '2024-01-01 00:00:00' + INTERVAL '-1 02:03:04.5' DAY TO SECOND;
> 2025-03-29|2023-12-30 21:56:55.5
SELECT TIME '23:00:00' + 3 * INTERVAL 30 MINUTE, CAST('2024-01-01 00:00Z' AS TIMESTAMPTZ) + INTERVAL '0.25' SECOND, NULL + INTERVAL '1' DAY;
> 00:30:00|2024-01-01 00:00:00.25+00:00|NULL
SELECT INTERVAL '1' DAY;
> error HYC00: an INTERVAL that is not added to a date or time, or taken from one, is not supported
SELECT DATE '2024-01-31' + INTERVAL 'x' DAY;
> error 42601: syntax error at line 1, column 37, near "'x'": this is not an interval in those units
SELECT DATE '2024-01-31' + INTERVAL '1 fortnight';
> error 42601: syntax error at line 1, column 37, near "'1 fortnight'": this is not an interval in those units
SELECT DATE '2024-01-31' + INTERVAL '1.5' MONTH;
> error 22023: cannot add 1.5 MONTH to '2024-01-31': that takes a date and a whole number
SELECT DATE '2024-01-31' + INTERVAL '9000' YEAR;
> error 22007: +11024-01-31 is outside the years 0000 to 9999
SELECT interval 'alias' FROM (SELECT 1 AS interval);
> 1
SELECT dateadd(DAY, 1, DATE '2024-02-28'), dateadd('hour', 24, DATE '2024-02-28'), datediff(YEAR, DATE '2023-12-31', DATE '2024-01-01');
> 2024-02-29|2024-02-29 00:00:00|1
SELECT date_trunc('quarter', TIMESTAMP '2024-05-06 07:08:09'), date_trunc(WEEK, DATE '2024-05-05'), date_trunc('day', CAST('2024-01-01 20:00Z' AS TIMESTAMPTZ));
> 2024-04-01 00:00:00|2024-04-29|2024-01-01 18:15:00+00:00
SELECT dateadd('eon', 1, DATE '2024-02-28');
> error 22023: unknown unit of time: eon
SELECT to_char(TIMESTAMP '2024-03-01 13:04:05.678', 'Dy DD MON YYYY "at" HH12:MI:SS.FF3 am'), to_char(DATE '2024-03-01', 'FMMonth DD');
> Fri 01 MAR 2024 at 01:04:05.678 pm|March 1
SELECT to_char(DATE '2024-03-01', 'YYYY-XX');
> error 22023: to_char() does not know the picture from 'XX' on; put plain text in double quotes
SELECT to_char(1234.567, 'FM9,999.00'), '[' || to_char(-5, '0999') || ']', to_char(1000, '99');
> 1,234.57|[-0005]|###
SELECT formatdatetime(TIMESTAMP '2024-03-01 13:04:05', 'EEE d MMM yy HH:mm'), localtimestamp > TIMESTAMP '2024-01-01 00:00:00';
> Fri 1 Mar 24 13:04|1

-- Text and bits.
SELECT chr(65), chr(128512), bitand(6, 3), bitor(6, 3), bitxor(6, 3), bitnot(6), trunc(1.789, 2);
> A|😀|2|7|5|-7|1.78
SELECT chr(-1);
> error 22023: -1 is not the code of a character
SELECT regexp_replace('a1b22', '(\d+)', '<$1>'), regexp_replace('aA', 'a', '-', 'i'), regexp_like('Abc', '^a', 'i'), regexp_like('Abc', '^a');
> a<1>b<22>|--|1|0
SELECT regexp_replace('a', 'a', '$2');
> error 22023: invalid replacement '$2': No group 2

-- ENUM.
CREATE TABLE shirt (size ENUM('small', 'medium', 'large') DEFAULT 'medium');
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the type ENUM('small', 'medium', 'large') of column size
CREATE INDEX by_size ON shirt (size);
INSERT INTO shirt VALUES ('large'), ('small'), (DEFAULT), (NULL);
> changed 4
INSERT INTO shirt VALUES ('huge');
> error 22018: cannot store 'huge' in ENUM('small', 'medium', 'large') column shirt.size
SELECT size FROM shirt ORDER BY size;
> NULL
> small
> medium
> large
SELECT min(size), max(size) FROM shirt;
> small|large
SELECT max(size) FROM shirt;
> large
SELECT size FROM shirt WHERE size > 'small' ORDER BY size DESC;
> large
> medium
SELECT count(*) FROM shirt WHERE size = 'small';
> 1
CREATE TABLE bad (size ENUM('a', 'a'));
> error 42000: an ENUM has a value twice
