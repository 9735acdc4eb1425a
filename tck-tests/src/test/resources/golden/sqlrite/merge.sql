-- MERGE in the standard's form, and in H2's form with KEY.
CREATE TABLE stock (item TEXT PRIMARY KEY, n INT NOT NULL, note TEXT DEFAULT 'new');
> warning: the database moves to the extended format, which the Rust engine cannot open, because of a primary key that is not one integer column
INSERT INTO stock VALUES ('ink', 5, 'old'), ('pen', 2, 'old'), ('pad', 1, 'old');
> changed 3
CREATE TABLE delivery (item TEXT, n INT);
INSERT INTO delivery VALUES ('ink', 3), ('pen', -2), ('cap', 7), ('nib', 0);
> changed 4
MERGE INTO stock s USING delivery d ON s.item = d.item
  WHEN MATCHED AND s.n + d.n = 0 THEN DELETE
  WHEN MATCHED THEN UPDATE SET s.n = s.n + d.n, note = DEFAULT
  WHEN NOT MATCHED AND n > 0 THEN INSERT (item, n) VALUES (item, n);
> changed 3
SELECT * FROM stock ORDER BY item;
> cap|7|new
> ink|8|new
> pad|1|old

-- Every row is decided before any is written.
MERGE INTO stock USING (SELECT item FROM stock) AS d ON stock.item = d.item
  WHEN MATCHED THEN UPDATE SET n = (SELECT sum(n) FROM stock o WHERE o.item <> d.item);
> changed 3
SELECT * FROM stock ORDER BY item;
> cap|9|new
> ink|8|new
> pad|15|old
MERGE INTO stock USING (VALUES ('ink', 1), ('ink', 2)) d (item, n) ON stock.item = d.item WHEN MATCHED THEN UPDATE SET n = d.n;
> error 21000: MERGE would change row 1 of stock twice: several rows of the source match it
MERGE INTO stock USING (VALUES ('new', 1), ('new', 2)) d (item, n) ON stock.item = d.item WHEN NOT MATCHED THEN INSERT VALUES (d.item, d.n, NULL);
> error 23505: UNIQUE constraint failed: stock.item ('new')
SELECT count(*), sum(n) FROM stock;
> 3|32

-- With KEY, a row sees those before it, and the columns that are left out keep their values.
MERGE INTO stock (item, note) KEY (item) VALUES ('ink', 'blue');
> changed 1
MERGE INTO stock (item, n) VALUES ('box', 1), ('box', 2), ('pad', 3);
> changed 3
MERGE INTO stock KEY (item) SELECT item, 9, 'all' FROM delivery WHERE n = 0;
> changed 1
SELECT * FROM stock ORDER BY item;
> box|2|new
> cap|9|new
> ink|8|blue
> nib|9|all
> pad|3|old
MERGE INTO delivery KEY (item) VALUES ('ink', 4), ('tin', 1), ('tin', 2);
> changed 3
SELECT * FROM delivery ORDER BY item;
> cap|7
> ink|4
> nib|0
> pen|-2
> tin|2
INSERT INTO delivery VALUES ('ink', 0);
> changed 1
MERGE INTO delivery KEY (item) VALUES ('ink', 5);
> error 21000: the KEY of a MERGE matches several rows of delivery
MERGE INTO delivery VALUES ('ink', 5);
> error 42000: MERGE INTO delivery needs a KEY or a primary key, and a value for each of its columns
MERGE INTO stock (n) KEY (item) VALUES (1);
> error 42000: MERGE INTO stock needs a KEY or a primary key, and a value for each of its columns

-- Triggers and foreign keys act as they do for each kind of write.
CREATE TABLE log (what TEXT);
CREATE TABLE shelf (item TEXT REFERENCES stock ON DELETE CASCADE);
INSERT INTO shelf VALUES ('box'), ('ink');
> changed 2
CREATE TRIGGER changed AFTER UPDATE ON stock BEGIN MERGE INTO log KEY (what) VALUES ('changed ' || new.item); END;
MERGE INTO stock USING shelf ON stock.item = shelf.item WHEN MATCHED AND n = 2 THEN DELETE WHEN MATCHED THEN UPDATE SET n = 0;
> changed 2
SELECT * FROM log, shelf;
> changed ink|ink
ALTER TABLE log RENAME COLUMN what TO event;
SELECT sql FROM sqlite_master WHERE name = 'changed';
> CREATE TRIGGER changed AFTER UPDATE ON stock BEGIN MERGE INTO log KEY (event) VALUES ('changed ' || new.item); END

MERGE INTO stock USING shelf ON 1 WHEN NOT MATCHED BY SOURCE THEN DELETE;
> error HYC00: MERGE ... BY SOURCE is not supported
MERGE INTO stock USING shelf ON 1 WHEN MATCHED THEN INSERT VALUES (1, 2, 3);
> error 42601: syntax error at line 1, column 53, near "INSERT": not expected here
MERGE INTO stock USING shelf ON 1 WHEN NOT MATCHED THEN DELETE;
> error 42601: syntax error at line 1, column 57, near "DELETE": not expected here
MERGE INTO stock USING shelf ON 1 WHEN NOT MATCHED THEN UPDATE SET n = 1;
> error 42601: syntax error at line 1, column 64, near "SET": not expected here
MERGE INTO stock USING shelf ON 1 WHEN MATCHED THEN UPDATE SET n = 1 DELETE;
> error 42601: syntax error at line 1, column 70, near "DELETE": not expected here
MERGE INTO stock USING shelf ON 1 WHEN MATCHED THEN UPDATE SET shelf.item = 1;
> error 42000: MERGE can only set columns of stock, not of shelf
MERGE INTO stock USING shelf ON 1;
> error 42601: syntax error at line 1, column 34, at the end of the input: not expected here
