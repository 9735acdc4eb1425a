CREATE TABLE orders (id INTEGER PRIMARY KEY, customer INTEGER, code TEXT UNIQUE, total INTEGER, note TEXT);
CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT, city TEXT);
CREATE INDEX orders_customer ON orders (customer, total);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of an index or UNIQUE that is not on one INTEGER or TEXT column in plain ascending order
INSERT INTO customers SELECT value, 'n' || value, 'c' || value % 10 FROM generate_series(1, 100);
> changed 100
INSERT INTO orders SELECT value, value % 100, 'k' || value, value, 'c1' FROM generate_series(1, 5000);
> changed 5000
-- Rowids, equality, ranges, IN, OR and prefixes.
EXPLAIN QUERY PLAN SELECT * FROM orders WHERE id = 5;
> SEARCH orders USING ROWID (rowid = 5)
EXPLAIN SELECT * FROM orders WHERE id BETWEEN 5 AND 9 AND note <> '';
> FILTER orders.note <> ''
>   SEARCH orders USING ROWID (rowid >= 5 AND rowid <= 9)
EXPLAIN SELECT * FROM orders WHERE code = 'k1';
> SEARCH orders USING INDEX sqlrite_autoindex_orders_code (code = 'k1')
EXPLAIN SELECT * FROM orders WHERE customer = 1 AND total > 5;
> SEARCH orders USING INDEX orders_customer (customer = 1 AND total > 5)
EXPLAIN SELECT id, total FROM orders WHERE customer = 1;
> SEARCH orders USING COVERING INDEX orders_customer (customer = 1)
EXPLAIN SELECT * FROM orders WHERE customer IN (1, 2, 3);
> JOIN
>   HASH GROUP BY member
>     VALUES (3 rows)
>   SEARCH orders USING INDEX orders_customer (customer = member)
EXPLAIN SELECT * FROM orders WHERE customer = 1 OR code = 'k1';
> FILTER (orders.customer = 1) OR (orders.code = 'k1')
>   DISTINCT
>     APPEND
>       SEARCH orders USING INDEX orders_customer (customer = 1)
>       SEARCH orders USING INDEX sqlrite_autoindex_orders_code (code = 'k1')
EXPLAIN SELECT * FROM orders WHERE code LIKE 'k12%';
> FILTER like('k12%', orders.code)
>   JOIN
>     CALL like_prefix('k12%')
>     SEARCH orders USING INDEX sqlrite_autoindex_orders_code (code >= prefix.low AND code < prefix.high)
-- No index serves these.
EXPLAIN SELECT * FROM orders WHERE customer = 1 OR note = 'x';
> FILTER (orders.customer = 1) OR (orders.note = 'x')
>   SCAN orders
EXPLAIN SELECT * FROM orders WHERE code LIKE '%1';
> FILTER like('%1', orders.code)
>   SCAN orders
EXPLAIN SELECT * FROM orders WHERE code = 'K1' COLLATE NOCASE;
> FILTER orders.code = 'K1' COLLATE NOCASE
>   SCAN orders
EXPLAIN SELECT * FROM orders WHERE +customer = 1;
> FILTER +orders.customer = 1
>   SCAN orders
-- Order, top-N, min, max and count.
EXPLAIN SELECT * FROM orders ORDER BY id DESC LIMIT 3;
> LIMIT 3
>   SCAN orders BACKWARDS
EXPLAIN SELECT * FROM orders WHERE customer = 1 ORDER BY total DESC;
> SEARCH orders USING INDEX orders_customer (customer = 1) BACKWARDS
EXPLAIN SELECT * FROM orders ORDER BY note LIMIT 3;
> LIMIT 3
>   TOP-N SORT BY note
>     SCAN orders
EXPLAIN SELECT max(total) FROM orders WHERE customer = 1;
> AGGREGATE: max(orders.total)
>   LIMIT 1
>     SEARCH orders USING COVERING INDEX orders_customer (customer = 1) BACKWARDS
EXPLAIN SELECT min(note) FROM orders;
> AGGREGATE: min(orders.note)
>   SCAN orders
EXPLAIN SELECT count(*) FROM orders;
> COUNT orders
EXPLAIN SELECT count(note) FROM orders;
> AGGREGATE: count(orders.note)
>   SCAN orders
-- Grouping.
EXPLAIN SELECT customer, sum(total) FROM orders GROUP BY customer;
> GROUP SORTED ROWS BY orders.customer: sum(orders.total)
>   SCAN orders USING COVERING INDEX orders_customer
EXPLAIN SELECT note, count(*) FROM orders GROUP BY note ORDER BY note DESC;
> HASH GROUP BY orders.note DESC: count(*)
>   SCAN orders
-- Join order, index joins and hash joins.
EXPLAIN SELECT * FROM orders o JOIN customers c ON c.id = o.customer WHERE c.name = 'n1';
> JOIN
>   FILTER c.name = 'n1'
>     SCAN customers AS c
>   SEARCH orders AS o USING INDEX orders_customer (customer = c.id)
EXPLAIN SELECT * FROM customers c JOIN orders o ON c.id = o.customer WHERE o.code = 'k1';
> JOIN
>   SEARCH orders AS o USING INDEX sqlrite_autoindex_orders_code (code = 'k1')
>   SEARCH customers AS c USING ROWID (rowid = o.customer)
EXPLAIN SELECT * FROM customers c JOIN orders o ON o.note = c.city;
> JOIN
>   SCAN orders AS o
>   HASH LOOKUP (c.city = o.note)
>     SCAN customers AS c
EXPLAIN SELECT * FROM customers c CROSS JOIN orders o ON c.id = o.customer WHERE o.code = 'k1';
> JOIN
>   SCAN customers AS c
>   HASH LOOKUP (o.customer = c.id)
>     SEARCH orders AS o USING INDEX sqlrite_autoindex_orders_code (code = 'k1')
-- An outer join becomes inner only if WHERE drops its padded rows.
EXPLAIN SELECT * FROM customers c LEFT JOIN orders o ON c.id = o.customer WHERE o.code = 'k1';
> JOIN
>   SEARCH orders AS o USING INDEX sqlrite_autoindex_orders_code (code = 'k1')
>   SEARCH customers AS c USING ROWID (rowid = o.customer)
EXPLAIN SELECT * FROM customers c LEFT JOIN orders o ON c.id = o.customer WHERE o.code IS NULL;
> FILTER o.code IS NULL
>   LEFT JOIN
>     SCAN customers AS c
>     SEARCH orders AS o USING INDEX orders_customer (customer = c.id)
-- A simple view is merged. A filter goes into a grouped one only by its keys, and never past a LIMIT.
CREATE TEMP VIEW large AS SELECT id, customer FROM orders WHERE total > 100;
EXPLAIN SELECT * FROM large WHERE customer = 7;
> SEARCH orders USING COVERING INDEX orders_customer (customer = 7 AND total > 100)
EXPLAIN SELECT * FROM (SELECT customer, sum(total) AS s FROM orders GROUP BY customer) AS g WHERE customer = 7 AND s > 1;
> FILTER (g.customer = 7) AND (g.s > 1)
>   SUBQUERY g
>     GROUP SORTED ROWS BY orders.customer: sum(orders.total)
>       SEARCH orders USING COVERING INDEX orders_customer (customer = 7)
EXPLAIN SELECT * FROM (SELECT id FROM orders UNION ALL SELECT id FROM customers) AS u WHERE id = 7;
> FILTER id = 7
>   APPEND
>     SEARCH orders USING ROWID (rowid = 7)
>     SEARCH customers USING ROWID (rowid = 7)
EXPLAIN SELECT * FROM (SELECT * FROM orders LIMIT 5) AS l WHERE id = 7;
> FILTER l.id = 7
>   LIMIT 5
>     SUBQUERY l
>       SCAN orders
-- Subqueries.
EXPLAIN SELECT * FROM orders WHERE total > (SELECT avg(total) FROM orders);
> FILTER orders.total > SUBQUERY 1
>   SCAN orders
> SUBQUERY 1 (once)
>   LIMIT 1
>     AGGREGATE: avg(orders.total)
>       SCAN orders
EXPLAIN SELECT * FROM orders WHERE customer IN (SELECT id FROM customers WHERE city = 'c1');
> JOIN
>   HASH GROUP BY member
>     SCAN SUBQUERY 1
>   SEARCH orders USING INDEX orders_customer (customer = member)
> SUBQUERY 1 (once)
>   FILTER customers.city = 'c1'
>     SCAN customers
EXPLAIN SELECT * FROM customers c WHERE EXISTS (SELECT 1 FROM orders WHERE customer = c.id);
> SEMI JOIN
>   SCAN customers AS c
>   SEARCH orders USING COVERING INDEX orders_customer (customer = c.id)
EXPLAIN UPDATE orders SET note = 'x' WHERE code = 'k1';
> UPDATE orders
>   SEARCH orders USING COVERING INDEX sqlrite_autoindex_orders_code (code = 'k1')
EXPLAIN DELETE FROM orders WHERE id > 5;
> DELETE FROM orders
>   SEARCH orders USING ROWID (rowid > 5)
-- ANALYZE shows which of two indexes is selective.
CREATE INDEX orders_note ON orders (note);
ANALYZE;
EXPLAIN SELECT * FROM orders WHERE note = 'c1';
> SEARCH orders USING INDEX orders_note (note = 'c1')
EXPLAIN SELECT * FROM orders WHERE note = 'c1' AND customer = 3;
> FILTER orders.note = 'c1'
>   SEARCH orders USING INDEX orders_customer (customer = 3)
-- An index of dates serves a comparison with a time.
CREATE TABLE due (day DATE);
CREATE INDEX due_day ON due (day);
INSERT INTO due VALUES ('2024-01-01'), ('2024-01-02'), ('2024-01-03');
> changed 3
EXPLAIN SELECT * FROM due WHERE day > CURRENT_TIMESTAMP;
> SEARCH due USING COVERING INDEX due_day (day > current_timestamp())
SELECT day FROM due WHERE day BETWEEN TIMESTAMP '2024-01-01 00:00:01' AND TIMESTAMP '2024-01-03 00:00:00';
> 2024-01-02
> 2024-01-03
SELECT day FROM due WHERE (SELECT TIMESTAMP '2024-01-02 00:00:00') = day OR day = TIMESTAMP '2024-01-03 10:00:00';
> 2024-01-02
