CREATE TABLE t (id INTEGER PRIMARY KEY, price DECIMAL(10, 2), wide NUMERIC);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the type DECIMAL(10, 2) of column price
CREATE INDEX t_wide ON t (wide);
INSERT INTO t VALUES (1, 0.1, 123456789012345678901234567890.123), (2, 0.2, '0.1000000000000000000000000001'), (3, 2.675, 0.1), (4, -0.005, -7);
> changed 4
SELECT * FROM t;
> 1|0.10|123456789012345678901234567890.123
> 2|0.20|0.1000000000000000000000000001
> 3|2.68|0.1
> 4|-0.01|-7
SELECT sum(price), min(price), max(wide), sum(price) = 2.97 FROM t;
> 2.97|-0.01|123456789012345678901234567890.123|1
SELECT price * 3, price + 1, price - 0.05, -price, price / 8 FROM t WHERE id = 1;
> 0.30|1.10|0.05|-0.10|0.0125
SELECT id FROM t WHERE price * 2 > '0.3' + 0 AND price = 0.2;
> 2
SELECT id FROM t WHERE wide > 0.1 ORDER BY wide;
> 2
> 1
SELECT id FROM t WHERE wide = 123456789012345678901234567890.123;
> 1
SELECT CAST('1.005' AS DECIMAL(5, 2)), CAST(1 AS NUMERIC) / 4, CAST(price AS REAL), CAST(price AS INTEGER) FROM t WHERE id = 3;
> 1.01|0.25|2.68|2
INSERT INTO t (price) VALUES (123456789);
> error 22003: cannot store 123456789 in DECIMAL(10,2) column t.price
INSERT INTO t (price) VALUES ('cheap');
> error 22018: cannot store 'cheap' in DECIMAL(10,2) column t.price
