-- COMMENT ON and INFORMATION_SCHEMA.
CREATE TABLE author (id INTEGER PRIMARY KEY, name VARCHAR(40) NOT NULL UNIQUE, note);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the column note, which has no type
CREATE TABLE book (isbn TEXT PRIMARY KEY, author INT REFERENCES public.author ON DELETE CASCADE, price DECIMAL(6, 2) DEFAULT 0 CONSTRAINT fair CHECK (price >= 0));
CREATE INDEX by_price ON book (price DESC, lower(isbn));
CREATE VIEW cheap AS SELECT isbn FROM book WHERE price < 5;
CREATE TRIGGER no_gifts BEFORE INSERT ON book BEGIN SELECT 1; END;
COMMENT ON TABLE author IS 'Who''s who';
COMMENT ON COLUMN author.name IS 'first';
COMMENT ON COLUMN main.author.name IS 'In full';
COMMENT ON COLUMN author.note IS 'Untyped';
COMMENT ON VIEW cheap IS 'Under 5';
COMMENT ON TABLE book IS 'gone';
COMMENT ON TABLE book IS NULL;
ALTER TABLE author RENAME TO writer;
ALTER TABLE writer RENAME COLUMN name TO full_name;
ALTER TABLE writer ADD COLUMN born DATE;
COMMENT ON COLUMN writer.missing IS 'x';
> error 42S22: table writer has no column named missing
COMMENT ON COLUMN writer IS 'x';
> error 42601: syntax error at line 1, column 19, near "writer": expected table.column
COMMENT ON INDEX by_price IS 'x';
> error HYC00: COMMENT ON INDEX is not supported
COMMENT ON TABLE writer 'x';
> error 42601: syntax error at line 1, column 25, near "'x'": not expected here
SELECT * FROM information_schema.tables;
> NULL|main|book|BASE TABLE|NULL
> NULL|main|cheap|VIEW|Under 5
> NULL|main|writer|BASE TABLE|Who's who
SELECT table_name FROM INFORMATION_SCHEMA.TABLES WHERE table_schema = 'PUBLIC' AND table_name = 'BOOK';
> book
SELECT * FROM information_schema.columns;
> NULL|main|book|isbn|1|NULL|NO|TEXT|NULL|NULL|NULL|NULL|BINARY|NO|NEVER|NULL
> NULL|main|book|author|2|NULL|YES|INTEGER|NULL|64|0|NULL|NULL|NO|NEVER|NULL
> NULL|main|book|price|3|0|YES|NUMERIC|NULL|6|2|NULL|NULL|NO|NEVER|NULL
> NULL|main|cheap|isbn|1|NULL|YES|TEXT|NULL|NULL|NULL|NULL|NULL|NO|NEVER|NULL
> NULL|main|writer|id|1|NULL|NO|INTEGER|NULL|64|0|NULL|NULL|YES|NEVER|NULL
> NULL|main|writer|full_name|2|NULL|NO|CHARACTER VARYING|40|NULL|NULL|NULL|BINARY|NO|NEVER|In full
> NULL|main|writer|note|3|NULL|YES|ANY|NULL|NULL|NULL|NULL|NULL|NO|NEVER|Untyped
> NULL|main|writer|born|4|NULL|YES|DATE|NULL|NULL|NULL|0|NULL|NO|NEVER|NULL
SELECT * FROM information_schema.table_constraints;
> NULL|main|book_pkey|PRIMARY KEY|NULL|main|book|NO|NO
> NULL|main|book_author_fkey|FOREIGN KEY|NULL|main|book|NO|NO
> NULL|main|fair|CHECK|NULL|main|book|NO|NO
> NULL|main|writer_pkey|PRIMARY KEY|NULL|main|writer|NO|NO
> NULL|main|writer_full_name_key|UNIQUE|NULL|main|writer|NO|NO
SELECT * FROM information_schema.key_column_usage;
> NULL|main|book_pkey|NULL|main|book|isbn|1|NULL
> NULL|main|book_author_fkey|NULL|main|book|author|1|1
> NULL|main|writer_pkey|NULL|main|writer|id|1|NULL
> NULL|main|writer_full_name_key|NULL|main|writer|full_name|1|NULL
SELECT * FROM information_schema.referential_constraints;
> NULL|main|book_author_fkey|NULL|main|writer_pkey|NONE|NO ACTION|CASCADE
SELECT * FROM information_schema.check_constraints;
> NULL|main|fair|price >= 0
SELECT * FROM information_schema.indexes;
> NULL|main|book_pkey|NULL|main|book|PRIMARY KEY|YES
> NULL|main|by_price|NULL|main|book|INDEX|NO
> NULL|main|writer_full_name_key|NULL|main|writer|UNIQUE INDEX|YES
SELECT * FROM information_schema.index_columns WHERE index_name = 'by_price';
> NULL|main|by_price|NULL|main|book|price|1|DESC
> NULL|main|by_price|NULL|main|book|NULL|2|ASC
SELECT * FROM information_schema.views;
> NULL|main|cheap|SELECT isbn FROM book WHERE price < 5|Under 5
SELECT * FROM information_schema.triggers;
> NULL|main|no_gifts|INSERT|NULL|main|book|ROW|BEFORE|BEGIN SELECT 1; END
SELECT * FROM information_schema.routines;
> error 42S02: no such table function: information_schema.routines; did you mean information_schema.columns?
