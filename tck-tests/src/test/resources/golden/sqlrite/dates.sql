-- The session's zone is 5 hours 45 minutes ahead of UTC.
CREATE TABLE t (d DATE, t TIME, ts TIMESTAMP, tz TIMESTAMP WITH TIME ZONE);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the type DATE of column d
INSERT INTO t VALUES ('2024-02-29', '23:59', '2024-02-29T23:59:58.123456789', '2024-02-29 12:00:00+01:00');
> changed 1
INSERT INTO t VALUES ('2024-03-01 00:00:00', '01:02:03.500', '2024-02-29 20:00:00Z', '2024-02-29 05:45');
> changed 1
SELECT d || '', t || '', ts || '', tz || '' FROM t ORDER BY tz;
> 2024-03-01|01:02:03.5|2024-03-01 01:45:00|2024-02-29 00:00:00+00:00
> 2024-02-29|23:59:00|2024-02-29 23:59:58.123456789|2024-02-29 11:00:00+00:00
SELECT count(*) FROM t WHERE ts > '2024-02-29T23:59:58' AND d >= DATE '2024-02-29';
> 2
SELECT count(*) FROM t WHERE tz = '2024-02-29T11:00:00Z';
> 1
SELECT count(*) FROM t WHERE d <= ts;
> 2
SELECT CAST(ts AS DATE) || '', CAST(ts AS TIME) || '', date(ts, '+1 day'), strftime('%Y', d) FROM t;
> 2024-02-29|23:59:58.123456789|2024-03-01|2024
> 2024-03-01|01:45:00|2024-03-02|2024
SELECT round((julianday(CURRENT_TIMESTAMP) - julianday('now')) * 24 * 60);
> 345.0
INSERT INTO t (d) VALUES ('2023-02-29');
> error 22007: cannot store '2023-02-29' in DATE column t.d
INSERT INTO t (d) VALUES ('2024-02-29 10:00');
> error 22007: cannot store '2024-02-29 10:00' in DATE column t.d
INSERT INTO t (ts) VALUES (1700000000);
> error 22007: cannot store 1700000000 in TIMESTAMP column t.ts
