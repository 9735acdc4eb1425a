-- Numbers and times in the standard dialect.
CREATE TABLE n (id INT PRIMARY KEY, tiny TINYINT, small SMALLINT, big BIGINT);
INSERT INTO n VALUES (2147483647, 127, -32768, 9223372036854775807);
> changed 1
INSERT INTO n (tiny) VALUES (1);
> error 22003: cannot store 2147483648 in INT column n.id
INSERT INTO n (id, tiny) VALUES (1, 128);
> error 22003: cannot store 128 in TINYINT column n.tiny
INSERT INTO n (id) VALUES (2147483648);
> error 22003: cannot store 2147483648 in INT column n.id
SELECT id + 1 FROM n;
> error 22003: 2147483647 + 1 does not fit in 32 bits
SELECT CAST(id AS BIGINT) + 1, tiny + 1, sum(id) + 1 FROM n;
> 2147483648|128|2147483648
SELECT big + 1 FROM n;
> error 22003: 9223372036854775807 + 1 does not fit in 64 bits
SELECT -small FROM n;
> error 22003: 0 - -32768 does not fit in 16 bits
SELECT 1 / 0;
> error 22012: division by zero: 1 / 0
SELECT 1.5 / 0;
> error 22012: division by zero: 1.5 / 0
SELECT mod(1, 0);
> error 22012: division by zero: 1 % 0
SELECT 1e308 * 10;
> error 22003: 1.0e+308 * 10 does not fit in 64 bits
SELECT NULL / 0, 7 / 2, -7 % 2, mod(7, 2), 5.5 % 2, '2' + 1;
> NULL|3|-1|1|1.5|3
SELECT 'two' + 1;
> error 22018: cannot compute 'two' + 1
SELECT CAST(2.5 AS INT), CAST(-2.5 AS INT), CAST('12' AS INT);
> 3|-3|12
SELECT CAST('12abc' AS INT);
> error 22018: cannot cast '12abc' to INT
SELECT CAST(300 AS TINYINT);
> error 22003: cannot cast 300 to TINYINT
CREATE TABLE t (whole TIMESTAMP(0), milli TIMESTAMP(3) WITH TIME ZONE, plain TIMESTAMP, clock TIME);
INSERT INTO t VALUES ('2024-12-31 23:59:59.5', '2024-01-01 00:00:00.12349Z', '2024-01-01 00:00:00.1234565', '23:59:59.9') RETURNING *;
> 2025-01-01 00:00:00|2024-01-01 00:00:00.123+00:00|2024-01-01 00:00:00.123457|23:59:59
SELECT DATE '2024-03-01' - DATE '2023-03-01', DATE '2024-03-01' - 1, DATE '2024-03-01' - '2024-02-01';
> 366|2024-02-29|29
SELECT whole - plain FROM t;
> error HYC00: TIMESTAMP - TIMESTAMP (use datediff or dateadd) is not supported
SELECT DATE '2024-03-01' * 2;
> error HYC00: DATE * INTEGER (use datediff or dateadd) is not supported
SELECT CURRENT_TIMESTAMP = now();
> 1
SELECT CAST('y' AS BOOLEAN), CAST(' False' AS BOOLEAN);
> 1|0
SELECT CAST('maybe' AS BOOLEAN);
> error 22018: cannot cast 'maybe' to BOOLEAN

-- ORDER BY looks in the select list for a name that several tables have.
CREATE CACHED TABLE m (id INT);
INSERT INTO m VALUES (2), (1);
> changed 2
SELECT m.* FROM m, n ORDER BY id;
> 1
> 2
SELECT * FROM m, n ORDER BY id;
> error 42000: ambiguous column name: id
