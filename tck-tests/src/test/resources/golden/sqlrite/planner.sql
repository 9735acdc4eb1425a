-- The choices that rest on estimates, and the rewrites that widen them. Nothing here is analyzed.
CREATE TABLE regions (id INTEGER PRIMARY KEY, name TEXT);
CREATE TABLE customers (id INTEGER PRIMARY KEY, region INTEGER, name TEXT, nick TEXT COLLATE NOCASE);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of COLLATE on column nick
CREATE TABLE orders (id INTEGER PRIMARY KEY, customer INTEGER, state TEXT, day INTEGER NOT NULL, total REAL, note TEXT, buyer INTEGER);
CREATE INDEX orders_state ON orders (state);
CREATE INDEX orders_customer ON orders (customer);
CREATE INDEX orders_day ON orders (day);
INSERT INTO regions SELECT value, 'r' || value FROM generate_series(1, 50);
> changed 50
INSERT INTO customers SELECT value, 1 + value * 7 % 50, 'n' || value, 'k' || value FROM generate_series(1, 1500);
> changed 1500
INSERT INTO orders SELECT value, 1 + value * 611 % 1500, iif(value % 3000, 'done', 'open'), value * 37 % 4000, value % 97, 'x' || (value % 40), 1 + value * 611 % 1500 FROM generate_series(1, 12000);
> changed 12000

-- A sample shows which index is selective, for this value. The order of the rows is the same by either.
EXPLAIN SELECT * FROM orders WHERE state = 'done' AND customer = 7;
> FILTER orders.state = 'done'
>   SEARCH orders USING INDEX orders_customer (customer = 7)
-- A wide range is scanned, but not where that would change the order that the rows come in.
EXPLAIN SELECT sum(total) FROM orders WHERE day > 10;
> AGGREGATE: sum(orders.total)
>   FILTER orders.day > 10
>     SCAN orders
EXPLAIN SELECT sum(total) FROM orders WHERE day > 3990;
> AGGREGATE: sum(orders.total)
>   SEARCH orders USING INDEX orders_day (day > 3990)
EXPLAIN SELECT total FROM orders WHERE day > 10;
> SEARCH orders USING INDEX orders_day (day > 10)
EXPLAIN SELECT group_concat(note) FROM orders WHERE day > 10;
> AGGREGATE: group_concat(orders.note)
>   SEARCH orders USING INDEX orders_day (day > 10)
-- The join starts from the table whose filter drops the most.
EXPLAIN SELECT o.total FROM orders o, customers c WHERE o.customer = c.id AND c.name LIKE '%77' AND o.note LIKE 'x%';
> JOIN
>   FILTER like('%77', c.name)
>     SCAN customers AS c
>   FILTER like('x%', o.note)
>     SEARCH orders AS o USING INDEX orders_customer (customer = c.id)
EXPLAIN SELECT o.total FROM orders o, customers c WHERE o.customer = c.id AND c.name LIKE 'n%' AND o.note || o.total LIKE 'x39%.0' AND o.total = 3;
> JOIN
>   FILTER (o.total = 3) AND like('x39%.0', o.note || o.total)
>     SCAN orders AS o
>   FILTER like('n%', c.name)
>     SEARCH customers AS c USING ROWID (rowid = o.customer)
-- With no index, a part of the join is hashed and the large table passes once.
EXPLAIN SELECT o.total FROM orders o, customers c, regions r WHERE o.buyer = c.id AND c.region = r.id AND r.name = 'r3';
> JOIN
>   SCAN orders AS o
>   HASH LOOKUP (c.id = o.buyer)
>     JOIN
>       SCAN customers AS c
>       HASH LOOKUP (r.id = c.region)
>         FILTER r.name = 'r3'
>           SCAN regions AS r
EXPLAIN SELECT o.total FROM regions r CROSS JOIN customers c CROSS JOIN orders o WHERE o.buyer = c.id AND c.region = r.id AND r.name = 'r3';
> JOIN
>   JOIN
>     FILTER r.name = 'r3'
>       SCAN regions AS r
>     HASH LOOKUP (c.region = r.id)
>       SCAN customers AS c
>   HASH LOOKUP (o.buyer = c.id)
>     SCAN orders AS o

-- What every arm of an OR requires is taken out, and what the rest implies for one table filters that table.
EXPLAIN SELECT o.id FROM orders o, customers c WHERE (o.customer = c.id AND c.name = 'n1' AND o.total < 5) OR (c.id = o.customer AND c.name = 'n2' AND o.total > 9);
> JOIN
>   FILTER (c.name = 'n1') OR (c.name = 'n2')
>     SCAN customers AS c
>   FILTER (((c.name = 'n1') AND (o.total < 5)) OR ((c.name = 'n2') AND (o.total > 9))) AND ((o.total < 5) OR (o.total > 9))
>     SEARCH orders AS o USING INDEX orders_customer (customer = c.id)
-- Not if one arm lacks it, or if it might fail where the arm would have kept it from running.
EXPLAIN SELECT r.id FROM regions r, regions s WHERE (r.id = s.id AND r.name = 'r1') OR s.name = 'r2';
> JOIN
>   SCAN regions AS r
>   FILTER ((r.id = s.id) AND (r.name = 'r1')) OR (s.name = 'r2')
>     MATERIALIZE
>       SCAN regions AS s
EXPLAIN SELECT r.id FROM regions r, regions s WHERE (r.id > 1 AND json(r.name) = s.name) OR (s.id > 1 AND json(r.name) = s.name);
> JOIN
>   SCAN regions AS r
>   FILTER ((r.id > 1) AND (json(r.name) = s.name)) OR ((s.id > 1) AND (json(r.name) = s.name))
>     MATERIALIZE
>       SCAN regions AS s

-- A filter crosses an equality, also into a subquery that an outer join pads.
EXPLAIN SELECT * FROM customers c JOIN (SELECT customer, sum(total) FROM orders GROUP BY customer) g ON g.customer = c.id WHERE c.id = 7;
> JOIN
>   FILTER g.customer = 7
>     SUBQUERY g
>       GROUP SORTED ROWS BY orders.customer: sum(orders.total)
>         SEARCH orders USING INDEX orders_customer (customer = 7)
>   FILTER g.customer = c.id
>     SEARCH customers AS c USING ROWID (rowid = 7)
EXPLAIN SELECT * FROM customers c LEFT JOIN (SELECT customer, sum(total) FROM orders GROUP BY customer) g ON g.customer = c.id WHERE c.id = 7;
> LEFT JOIN
>   SEARCH customers AS c USING ROWID (rowid = 7)
>   HASH LOOKUP (g.customer = c.id)
>     FILTER g.customer = 7
>       SUBQUERY g
>         GROUP SORTED ROWS BY orders.customer: sum(orders.total)
>           SEARCH orders USING INDEX orders_customer (customer = 7)
-- A subquery runs for each of a few rows, but whole for many, or if it has a LIMIT or is not deterministic.
EXPLAIN SELECT * FROM customers c JOIN (SELECT customer, sum(total) FROM orders GROUP BY customer) g ON g.customer = c.id WHERE c.name = 'n7';
> JOIN
>   FILTER c.name = 'n7'
>     SCAN customers AS c
>   FILTER g.customer = c.id
>     SUBQUERY g
>       GROUP SORTED ROWS BY orders.customer: sum(orders.total)
>         SEARCH orders USING INDEX orders_customer (customer = c.id)
EXPLAIN SELECT * FROM customers c JOIN (SELECT customer, sum(total) FROM orders GROUP BY customer) g ON g.customer = c.id;
> JOIN
>   SUBQUERY g
>     HASH GROUP BY orders.customer: sum(orders.total)
>       SCAN orders
>   SEARCH customers AS c USING ROWID (rowid = g.customer)
EXPLAIN SELECT * FROM regions r LEFT JOIN (SELECT customer FROM orders LIMIT 9000) g ON g.customer = r.id WHERE r.name = 'r7';
> LEFT JOIN
>   FILTER r.name = 'r7'
>     SCAN regions AS r
>   HASH LOOKUP (g.customer = r.id)
>     LIMIT 9000
>       SUBQUERY g
>         SCAN orders
EXPLAIN SELECT * FROM regions r LEFT JOIN (SELECT customer, max(random()) FROM orders GROUP BY customer) g ON g.customer = r.id WHERE r.name = 'r7';
> LEFT JOIN
>   FILTER r.name = 'r7'
>     SCAN regions AS r
>   HASH LOOKUP (g.customer = r.id)
>     SUBQUERY g
>       GROUP SORTED ROWS BY orders.customer: max(random())
>         SCAN orders USING COVERING INDEX orders_customer
-- A filter does not cross between types, or to another collation, or if it is not the same each time.
EXPLAIN SELECT o.id FROM customers c CROSS JOIN orders o WHERE c.id = o.total AND c.id = 7;
> JOIN
>   SEARCH customers AS c USING ROWID (rowid = 7)
>   FILTER c.id = o.total
>     SCAN orders AS o
EXPLAIN SELECT o.id FROM customers c CROSS JOIN orders o WHERE c.nick = o.note AND o.note = 'x1';
> JOIN
>   SCAN customers AS c
>   HASH LOOKUP (o.note = c.nick)
>     FILTER o.note = 'x1'
>       SCAN orders AS o
EXPLAIN SELECT o.id FROM regions r CROSS JOIN orders o WHERE r.id = o.customer AND r.id < random();
> JOIN
>   SCAN regions AS r
>   FILTER r.id < random()
>     SEARCH orders AS o USING COVERING INDEX orders_customer (customer = r.id)
-- Two tables that each equal a third can be joined to each other.
EXPLAIN SELECT b.id FROM regions r, orders a, orders b WHERE r.id = a.buyer AND a.buyer = b.customer AND r.name = 'r1' AND b.total = 1 AND b.note = 'x1';
> JOIN
>   SCAN orders AS a
>   HASH LOOKUP (r.id = a.buyer)
>     JOIN
>       FILTER r.name = 'r1'
>         SCAN regions AS r
>       FILTER (b.total = 1) AND (b.note = 'x1')
>         SEARCH orders AS b USING INDEX orders_customer (customer = r.id)
-- A later inner join makes an outer one inner.
EXPLAIN SELECT r.name FROM orders o LEFT JOIN customers c ON c.id = o.customer JOIN regions r ON r.id = c.region WHERE o.id = 1;
> JOIN
>   JOIN
>     SEARCH orders AS o USING ROWID (rowid = 1)
>     SEARCH customers AS c USING ROWID (rowid = o.customer)
>   SEARCH regions AS r USING ROWID (rowid = c.region)
EXPLAIN SELECT r.name FROM orders o LEFT JOIN customers c ON c.id = o.customer JOIN regions r ON r.id = coalesce(c.region, 1) WHERE o.id = 1;
> JOIN
>   LEFT JOIN
>     SEARCH orders AS o USING ROWID (rowid = 1)
>     SEARCH customers AS c USING ROWID (rowid = o.customer)
>   SEARCH regions AS r USING ROWID (rowid = COALESCE(c.region, 1))

-- IN and EXISTS probe for few rows, and make a set for many.
EXPLAIN SELECT name FROM customers WHERE id = 7 AND id IN (SELECT customer FROM orders WHERE total > 5);
> SEMI JOIN
>   SEARCH customers USING ROWID (rowid = 7)
>   FILTER orders.total > 5
>     SEARCH orders USING INDEX orders_customer (customer = customers.id)
EXPLAIN SELECT name FROM customers WHERE id = 7 AND id NOT IN (SELECT day FROM orders);
> ANTI JOIN
>   FILTER NOT customers.id IS NULL OR NOT EXISTS SUBQUERY 1
>     SEARCH customers USING ROWID (rowid = 7)
>   SEARCH orders USING COVERING INDEX orders_day (day = customers.id)
> SUBQUERY 1 (once)
>   SCAN orders
EXPLAIN SELECT name FROM customers c WHERE EXISTS (SELECT * FROM orders WHERE customer = c.id AND state = 'open');
> JOIN
>   HASH GROUP BY member
>     SCAN SUBQUERY 1
>   SEARCH customers AS c USING ROWID (rowid = member)
> SUBQUERY 1 (once)
>   SEARCH orders USING INDEX orders_state (state = 'open')
EXPLAIN SELECT name FROM customers c WHERE NOT EXISTS (SELECT * FROM orders WHERE customer = c.id AND state = 'open');
> FILTER NOT c.id IN SUBQUERY 1 IS TRUE
>   SCAN customers AS c
> SUBQUERY 1 (once)
>   SEARCH orders USING INDEX orders_state (state = 'open')
-- Where a member may be NULL, NOT IN looks for one once.
EXPLAIN SELECT name FROM customers WHERE id = 7 AND id NOT IN (SELECT customer FROM orders);
> ANTI JOIN
>   FILTER NOT EXISTS SUBQUERY 1 AND (NOT customers.id IS NULL OR NOT EXISTS SUBQUERY 1)
>     SEARCH customers USING ROWID (rowid = 7)
>   SEARCH orders USING COVERING INDEX orders_customer (customer = customers.id)
> SUBQUERY 1 (once)
>   SEARCH orders USING COVERING INDEX orders_customer (customer IS NULL)
> SUBQUERY 1 (once)
>   SCAN orders
-- They stay as written where the subquery has a LIMIT or may fail, or a function is not deterministic.
EXPLAIN SELECT name FROM customers WHERE id = 7 AND id IN (SELECT customer FROM orders LIMIT 5000);
> FILTER customers.id IN SUBQUERY 1
>   SEARCH customers USING ROWID (rowid = 7)
> SUBQUERY 1 (once)
>   LIMIT 5000
>     SCAN orders
EXPLAIN SELECT name FROM customers WHERE id = 7 AND id IN (SELECT customer FROM orders WHERE random() > 0);
> FILTER customers.id IN SUBQUERY 1
>   SEARCH customers USING ROWID (rowid = 7)
> SUBQUERY 1 (once)
>   FILTER random() > 0
>     SCAN orders
EXPLAIN SELECT name FROM customers c WHERE EXISTS (SELECT * FROM orders WHERE customer = c.id AND state = 'open' AND json(note));
> SEMI JOIN
>   SCAN customers AS c
>   FILTER (orders.customer = c.id) AND json(orders.note)
>     SEARCH orders USING INDEX orders_state (state = 'open')
-- A subquery waits for the join that drops most rows.
EXPLAIN SELECT o.id FROM orders o CROSS JOIN customers c WHERE c.id = o.buyer AND c.name = 'n1' AND o.total > (SELECT avg(total) FROM orders WHERE day = o.day AND id <> o.id);
> JOIN
>   SCAN orders AS o
>   FILTER o.total > SUBQUERY 1
>     HASH LOOKUP (c.id = o.buyer)
>       FILTER c.name = 'n1'
>         SCAN customers AS c
> SUBQUERY 1 (correlated)
>   LIMIT 1
>     AGGREGATE: avg(orders.total)
>       FILTER orders.id <> o.id
>         SEARCH orders USING INDEX orders_day (day = o.day)
-- A subquery runs once for each value that it reads, unless the values all differ or it might give another result.
EXPLAIN SELECT id FROM orders o WHERE total > (SELECT avg(total) FROM orders WHERE customer = o.customer);
> FILTER o.total > SUBQUERY 1
>   SCAN orders AS o
> SUBQUERY 1 (correlated)
>   ONCE FOR EACH o.customer
>     LIMIT 1
>       AGGREGATE: avg(orders.total)
>         HASH LOOKUP (orders.customer = o.customer)
>           SCAN orders
EXPLAIN SELECT (SELECT avg(total) FROM orders WHERE customer = c.id) FROM customers c;
> SCAN customers AS c
> SUBQUERY 1 (correlated)
>   LIMIT 1
>     AGGREGATE: avg(orders.total)
>       HASH LOOKUP (orders.customer = c.id)
>         SCAN orders
EXPLAIN SELECT id FROM orders o WHERE total > (SELECT avg(total) + random() FROM orders WHERE customer = o.customer);
> FILTER o.total > SUBQUERY 1
>   SCAN orders AS o
> SUBQUERY 1 (correlated)
>   LIMIT 1
>     AGGREGATE: avg(orders.total)
>       HASH LOOKUP (orders.customer = o.customer)
>         SCAN orders
-- The subqueries of SET see the rows that have been written, so they remember nothing.
EXPLAIN UPDATE orders SET total = (SELECT max(total) + 1 FROM orders o WHERE o.state = orders.state);
> UPDATE orders
>   SCAN orders
> SUBQUERY 1 (correlated)
>   LIMIT 1
>     AGGREGATE: max(o.total)
>       SEARCH orders AS o USING INDEX orders_state (state = orders.state)

-- Children are grouped before the join if most are needed, and no sum can overflow.
EXPLAIN SELECT c.name, count(o.note) FROM customers c LEFT JOIN orders o ON o.buyer = c.id GROUP BY c.id;
> LEFT JOIN
>   SCAN customers AS c
>   HASH LOOKUP (o.buyer = c.id)
>     SUBQUERY o
>       HASH GROUP BY o.buyer: count(o.note)
>         SCAN orders AS o
EXPLAIN SELECT c.name, count(o.note) FROM customers c LEFT JOIN orders o ON o.customer = c.id WHERE c.id < 9 GROUP BY c.id;
> GROUP SORTED ROWS BY c.id: count(o.note)
>   LEFT JOIN
>     SEARCH customers AS c USING ROWID (rowid < 9)
>     SEARCH orders AS o USING INDEX orders_customer (customer = c.id)
EXPLAIN SELECT c.name, sum(o.day) FROM customers c LEFT JOIN orders o ON o.buyer = c.id GROUP BY c.id;
> GROUP SORTED ROWS BY c.id: sum(o.day)
>   LEFT JOIN
>     SCAN customers AS c
>     HASH LOOKUP (o.buyer = c.id)
>       SCAN orders AS o
-- A rowid decides the columns after it, but not those before.
EXPLAIN SELECT count(*) FROM customers GROUP BY id, name;
> GROUP SORTED ROWS BY customers.id: count(*)
>   SCAN customers
EXPLAIN SELECT count(*) FROM regions GROUP BY name, id;
> HASH GROUP BY regions.name, regions.id: count(*)
>   SCAN regions

-- A WITH table with one use is merged, and a column that nothing reads does not prevent that.
EXPLAIN WITH named AS (SELECT id, name, json(nick) AS j FROM customers) SELECT name FROM orders o JOIN named n ON n.id = o.customer WHERE o.id = 1;
> JOIN
>   SEARCH orders AS o USING ROWID (rowid = 1)
>   SEARCH customers USING ROWID (rowid = o.customer)
EXPLAIN WITH named AS MATERIALIZED (SELECT id, name FROM regions) SELECT name FROM named WHERE id = 1;
> FILTER named.id = 1
>   SUBQUERY named
>     SEARCH regions USING ROWID (rowid = 1)
EXPLAIN WITH named AS (SELECT id, name, random() FROM regions) SELECT name FROM named WHERE id = 1;
> FILTER named.id = 1
>   SUBQUERY named
>     SEARCH regions USING ROWID (rowid = 1)

-- An index gives the leading keys of a page, and the rows before the page are not fetched.
EXPLAIN SELECT id, note FROM orders ORDER BY day DESC, id LIMIT 20 OFFSET 5000;
> JOIN
>   LIMIT 20 OFFSET 5000
>     SORT TIES IN orders.day DESC BY rowid
>       SCAN orders USING COVERING INDEX orders_day BACKWARDS
>   SEARCH orders USING ROWID (rowid = rowid)
SELECT id, day, note FROM orders ORDER BY day DESC, id LIMIT 4 OFFSET 5000;
> 10009|2333|x9
> 1036|2332|x36
> 5036|2332|x36
> 9036|2332|x36
EXPLAIN SELECT id FROM orders ORDER BY day, note DESC LIMIT 4;
> LIMIT 4
>   SORT TIES IN orders.day BY orders.note DESC
>     SCAN orders USING INDEX orders_day
SELECT id, day, note FROM orders ORDER BY day, total DESC LIMIT 4;
> 12000|0|x0
> 8000|0|x0
> 4000|0|x0
> 8973|1|x13
-- Not without a LIMIT, nor if a filter needs the row.
EXPLAIN SELECT id FROM orders ORDER BY day, note;
> SORT BY orders.day, orders.note
>   SCAN orders
EXPLAIN SELECT id, note FROM orders WHERE total > 1 ORDER BY day LIMIT 20 OFFSET 50;
> LIMIT 20 OFFSET 50
>   FILTER orders.total > 1
>     SCAN orders USING INDEX orders_day

-- A row value searches an index by some or all of its columns.
EXPLAIN SELECT id FROM orders WHERE (customer, note) IN ((1, 'x1'), (2, 'x2'));
> SEMI JOIN
>   JOIN
>     HASH GROUP BY member
>       SCAN SUBQUERY 1
>     SEARCH orders USING INDEX orders_customer (customer = member)
>   HASH LOOKUP (column1 = orders.customer AND column2 = orders.note)
>     VALUES (2 rows)
> SUBQUERY 1 (once)
>   VALUES (2 rows)
EXPLAIN SELECT id FROM orders WHERE (note, total) IN (('x1', 1), ('x2', 2));
> FILTER orders.note, orders.total IN SUBQUERY 1
>   SCAN orders
> SUBQUERY 1 (once)
>   VALUES (2 rows)
-- A long OR of values for one key is a list. One arm with no index makes it a scan.
EXPLAIN SELECT id FROM orders WHERE day = 1 OR day = 2 OR day = 3 OR day = 4 OR day = 5 OR day = 6 OR day = 7 OR day = 8 OR day = 9 OR day = 10 OR
   day = 11 OR day = 12 OR day = 13 OR day = 14 OR day = 15 OR day = 16 OR day = 17 OR day = 18 OR day = 19 OR day = 20 OR
   day = 21 OR day = 22 OR day = 23 OR day = 24 OR day = 25 OR day = 26 OR day = 27 OR day = 28 OR day = 29 OR day = 30 OR
   day = 31 OR day = 32 OR day = 33 OR day = 34 OR day = 35 OR day = 36 OR day = 37 OR day = 38 OR day = 39 OR day = 40 OR
   day = 41 OR day = 42 OR day = 43 OR day = 44 OR day = 45 OR day = 46 OR day = 47 OR day = 48 OR day = 49 OR day = 50 OR
   day = 51 OR day = 52 OR day = 53 OR day = 54 OR day = 55 OR day = 56 OR day = 57 OR day = 58 OR day = 59 OR day = 60 OR
   day = 61 OR day = 62 OR day = 63 OR day = 64 OR day = 65 OR 66 = day;
> JOIN
>   HASH GROUP BY member
>     VALUES (66 rows)
>   SEARCH orders USING COVERING INDEX orders_day (day = member)
EXPLAIN SELECT id FROM orders WHERE day = 1 OR day = 2 OR day = 3 OR day = 4 OR day = 5 OR day = 6 OR day = 7 OR day = 8 OR day = 9 OR day = 10 OR
   day = 11 OR day = 12 OR day = 13 OR day = 14 OR day = 15 OR day = 16 OR day = 17 OR day = 18 OR day = 19 OR day = 20 OR
   day = 21 OR day = 22 OR day = 23 OR day = 24 OR day = 25 OR day = 26 OR day = 27 OR day = 28 OR day = 29 OR day = 30 OR
   day = 31 OR day = 32 OR day = 33 OR day = 34 OR day = 35 OR day = 36 OR day = 37 OR day = 38 OR day = 39 OR day = 40 OR
   day = 41 OR day = 42 OR day = 43 OR day = 44 OR day = 45 OR day = 46 OR day = 47 OR day = 48 OR day = 49 OR day = 50 OR
   day = 51 OR day = 52 OR day = 53 OR day = 54 OR day = 55 OR day = 56 OR day = 57 OR day = 58 OR day = 59 OR day = 60 OR
   day = 61 OR day = 62 OR day = 63 OR day = 64 OR day = 65 OR note = 'x1';
> FILTER (orders.day = 1) OR (orders.day = 2) OR (orders.day = 3) OR (orders.day = 4) OR (orders.day = 5) OR (orders.day = 6) OR (orders.day = 7) OR (orders.day = 8) OR ...
>   SCAN orders

-- The page after a row that was seen starts at that row. Arms that bound different sides, or none, give no start.
EXPLAIN SELECT id FROM orders WHERE day > 5 OR (day = 5 AND id > 70) ORDER BY day, id LIMIT 3;
> LIMIT 3
>   FILTER (orders.day > 5) OR ((orders.day = 5) AND (orders.id > 70))
>     APPEND
>       SEARCH orders USING COVERING INDEX orders_day (day = least(5, 5) AND rowid >= 70)
>       SEARCH orders USING COVERING INDEX orders_day (day > least(5, 5))
EXPLAIN SELECT id FROM orders WHERE day < 300 OR (day = 300 AND id < 70) ORDER BY day DESC, id DESC LIMIT 3;
> LIMIT 3
>   FILTER (orders.day < 300) OR ((orders.day = 300) AND (orders.id < 70))
>     APPEND
>       SEARCH orders USING COVERING INDEX orders_day (day = greatest(300, 300) AND rowid <= 70) BACKWARDS
>       SEARCH orders USING COVERING INDEX orders_day (day < greatest(300, 300)) BACKWARDS
EXPLAIN SELECT id FROM orders WHERE day > 5 OR (day < 2 AND id > 70) ORDER BY day, id LIMIT 3;
> LIMIT 3
>   FILTER (orders.day > 5) OR ((orders.day < 2) AND (orders.id > 70))
>     SCAN orders USING COVERING INDEX orders_day
EXPLAIN SELECT id FROM orders WHERE day > 5 OR id > 70 ORDER BY day, id LIMIT 3;
> LIMIT 3
>   FILTER (orders.day > 5) OR (orders.id > 70)
>     SCAN orders USING COVERING INDEX orders_day

-- An index that orders or searches by a DECIMAL or a NOCASE text spares the table, unless the value itself is read.
CREATE TABLE goods (id INTEGER PRIMARY KEY, price DECIMAL(6, 2), name TEXT COLLATE NOCASE);
CREATE INDEX goods_price ON goods (price);
CREATE INDEX goods_name ON goods (name);
INSERT INTO goods VALUES (1, 2.5, 'b'), (2, 1, 'A'), (3, 2.5, 'a'), (4, NULL, 'B');
> changed 4
EXPLAIN SELECT * FROM goods ORDER BY price LIMIT 2 OFFSET 1;
> JOIN
>   LIMIT 2 OFFSET 1
>     SCAN goods USING COVERING INDEX goods_price
>   SEARCH goods USING ROWID (rowid = rowid)
SELECT * FROM goods ORDER BY price LIMIT 2 OFFSET 1;
> 2|1.00|A
> 1|2.50|b
SELECT name FROM goods ORDER BY name DESC, id LIMIT 2 OFFSET 1;
> B
> A
EXPLAIN SELECT id FROM goods WHERE name = 'a';
> SEARCH goods USING COVERING INDEX goods_name (name = 'a')
SELECT id FROM goods WHERE name = 'a';
> 2
> 3
EXPLAIN SELECT id FROM goods WHERE name = 'a' AND name GLOB 'A';
> FILTER glob('A', goods.name)
>   SEARCH goods USING INDEX goods_name (name = 'a')
SELECT id FROM goods WHERE name = 'a' AND name GLOB 'A';
> 2

-- A LIMIT spares nothing of a range that must be sorted, so a wide one is scanned.
EXPLAIN SELECT * FROM orders WHERE customer > 1 ORDER BY total LIMIT 3;
> LIMIT 3
>   TOP-N SORT BY total
>     FILTER orders.customer > 1
>       SCAN orders
EXPLAIN SELECT * FROM orders WHERE customer < 2 ORDER BY total LIMIT 3;
> LIMIT 3
>   TOP-N SORT BY total
>     SEARCH orders USING INDEX orders_customer (customer < 2)
