-- The session's zone is 5 hours 45 minutes ahead of UTC.
CREATE TABLE t (id INTEGER PRIMARY KEY, d DATE, ts TIMESTAMP, tz TIMESTAMPTZ, ms INTEGER, s TEXT, u UUID, price DECIMAL(8, 2), ok BOOLEAN);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the type DATE of column d
INSERT INTO t VALUES (1, '2024-02-28', '2024-02-28 12:00', '2024-02-28 12:00', 1709100900000, '2024-02-28T12:00', 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11', 10.5, TRUE);
> changed 1
INSERT INTO t (id) VALUES (2);
> changed 1

-- Whatever gives a column's value is compared as the column is.
SELECT max(ts) = '2024-02-28T12:00', min(tz) = max(ts), max(u) = 'A0EEBC999C0B4EF8BB6D6BB9BD380A11', sum(price) = '10.5', max(ok) = 'true' FROM t;
> 1|1|1|1|1
SELECT coalesce(ts, NULL) = '2024-02-28T12:00', iif(ok, tz, NULL) = ts, +ts = s, CASE id WHEN 1 THEN ts END IN ('2024-02-28T06:15Z') FROM t WHERE id = 1;
> 1|1|1|1
SELECT lag(ts) OVER (ORDER BY id) = '2024-02-28T12:00', first_value(tz) OVER () BETWEEN '2024-02-28T11:59' AND '2024-02-28T12:01', max(ts) OVER () > '2024-02-28T11:00' FROM t ORDER BY id;
> NULL|1|1
> 1|1|1
SELECT (SELECT max(ts) FROM t) = '2024-02-28T12:00', '2024-02-28T12:00' IN (SELECT max(tz) FROM t), '2024-02-28T12:00' IN (ts, tz) FROM t WHERE id = 1;
> 1|1|1
CREATE VIEW latest AS SELECT max(ts) AS at, coalesce(max(tz), 'never') AS said FROM t;
SELECT count(*) FROM latest WHERE at < '2024-02-28T13:00' AND at > '2024-02-28T11:00' AND said = '2024-02-28T12:00';
> 1
SELECT count(*) FROM (SELECT NULL AS at UNION ALL SELECT ts FROM t) WHERE at = '2024-02-28T12:00';
> 1
SELECT nullif(ts, '2024-02-28T12:00'), nullif(d, ts), greatest(ts, '2024-02-28T11:00'), min(ts, s), least(tz, ts) FROM t WHERE id = 1;
> NULL|2024-02-28|2024-02-28 12:00:00|2024-02-28 12:00:00|2024-02-28 06:15:00+00:00
SELECT d < '2024-02-27T20:00Z', d > '2024-02-27T18:00Z' FROM t WHERE id = 1;
> 1|1

-- Alternatives of several date types, or spellings of them, get one type.
SELECT coalesce(ts, '2000-01-01'), coalesce(d, '2000-01-01T10:00'), coalesce(d, ts), iif(id = 1, ts, tz), coalesce(d, 'none') FROM t ORDER BY id;
> 2024-02-28 12:00:00|2024-02-28 00:00:00|2024-02-28 00:00:00|2024-02-28 06:15:00+00:00|2024-02-28
> 2000-01-01 00:00:00|2000-01-01 10:00:00|NULL|NULL|none
SELECT ts FROM t WHERE id = 1 UNION SELECT tz FROM t WHERE id = 1 UNION SELECT '2024-02-28T12:00' ORDER BY ts;
> 2024-02-28 06:15:00+00:00
SELECT lead(d, 1, '2000-01-01T00:00') OVER (ORDER BY id) FROM t;
> NULL
> 2000-01-01
CREATE TABLE other (ts TIMESTAMPTZ);
INSERT INTO other VALUES ('2025-01-01 00:00');
> changed 1
SELECT ts FROM t FULL JOIN other USING (ts) WHERE ts >= '2024-02-28T12:00' ORDER BY ts;
> 2024-02-28 06:15:00+00:00
> 2024-12-31 18:15:00+00:00
CREATE TABLE texts (s TEXT);
INSERT INTO texts VALUES (DATE '2024-01-01'), ('2024-01-01T10:00');
> changed 2
SELECT * FROM texts;
> 2024-01-01
> 2024-01-01T10:00
CREATE TABLE summary AS SELECT max(ts) AS at, min(d) + 1 AS day FROM t;
SELECT name, type FROM pragma_table_info('summary');
> at|TIMESTAMP
> day|DATE

-- A number moves a date by days.
SELECT d + 1, 2 + d, d - 59, d + 0.5, d + '3', ts + 1, ts - 1 / 24.0, tz + 366, d + NULL FROM t WHERE id = 1;
> 2024-02-29|2024-03-01|2023-12-31|2024-02-28 12:00:00|2024-03-02|2024-02-29 12:00:00|2024-02-28 11:00:00|2025-02-28 06:15:00+00:00|NULL
SELECT max(d) + 1 + 1, coalesce(min(ts), max(s)) - 1, (SELECT d FROM t) + id FROM t WHERE id = 1;
> 2024-03-01|2024-02-27 12:00:00|2024-02-29
SELECT count(*) FROM t WHERE d + 2 = '2024-03-01' AND current_date - 1 < current_date AND ts + 30 < current_timestamp;
> 1
WITH RECURSIVE days (x) AS (SELECT DATE '2024-02-28' UNION ALL SELECT x + 1 FROM days WHERE x < '2024-03-01') SELECT x FROM days;
> 2024-02-28
> 2024-02-29
> 2024-03-01
SELECT column1, count(*) OVER (ORDER BY column1 RANGE 2 PRECEDING), count(*) OVER (ORDER BY column1 DESC RANGE 2 PRECEDING)
    FROM (VALUES (DATE '2024-02-28'), ('2024-03-01'), ('2024-03-02'), ('2024-03-05')) ORDER BY 1;
> 2024-02-28|1|2
> 2024-03-01|2|2
> 2024-03-02|2|1
> 2024-03-05|1|1
SELECT d + '1 month' FROM t;
> error 22007: cannot move '2024-02-28' by '1 month': that takes a date and a number of days
SELECT d + 3000000 FROM t;
> error 22007: +10237-11-18 is outside the years 0000 to 9999
-- As in SQLite, two dates subtract by their years.
SELECT DATE '2030-01-01' - d, '2030-01-01' - d FROM t WHERE id = 1;
> 6|6

-- Beside a date or time, a number is milliseconds since 1970.
SELECT ts = 1709100900000, tz = 1709100900000, ts = ms, ms = tz, ms < ts + 1, d < ms, max(ts) > 1709100899999, ts < 9223372036854775807, ts > -9223372036854775807 FROM t WHERE id = 1;
> 1|1|1|1|1|1|1|1|1
SELECT ms < current_timestamp, ms > current_timestamp, ms IN (SELECT ts FROM t), ms = '2024-02-28 12:00:00' FROM t WHERE id = 1;
> 1|0|1|0

-- A comparison does not depend on the side, nor on the way to the value.
CREATE TABLE word (w STRING);
INSERT INTO word VALUES ('true'), ('2024-02-28T12:00');
> changed 2
SELECT (SELECT count(*) FROM t, word WHERE ok = w), (SELECT count(*) FROM t, word WHERE w = ok), (SELECT count(*) FROM t, (SELECT w FROM word LIMIT 5) WHERE w = ok), (SELECT count(*) FROM t, word WHERE w = ts);
> 1|1|1|1

-- UPDATE with FROM limits rows, not matches.
UPDATE t SET s = 'hit' FROM (VALUES (1), (1), (1), (2)) WHERE column1 = id RETURNING id ORDER BY id LIMIT 1 OFFSET 1;
> 2
