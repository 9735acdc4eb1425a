-- Everything here leaves the file in a format that the Rust engine reads.
create table if not exists Users (
    id bigint not null, -- the key
    name varchar (20) default 'it''s',
    score double default 1,
    active boolean default 0,
    email text,
    primary key (id),
    unique (email));
create index by_name on users (NAME asc);
INSERT INTO users (email) VALUES ('a@example.org'), (NULL);
> changed 2
ALTER TABLE users ADD COLUMN age INTEGER DEFAULT 30;
ALTER TABLE users ADD nick TEXT;
ALTER TABLE users RENAME email TO mail;
ALTER TABLE users RENAME TO people;
ALTER TABLE people DROP score;
CREATE TABLE copy AS SELECT id, name FROM people;
CREATE TEMP TABLE scratch (anything BLOB CHECK (anything <> ''));
PRAGMA user_version = 0;
SELECT * FROM people;
> 1|it's|0|a@example.org|30|NULL
> 2|it's|0|NULL|30|NULL
SELECT name FROM sqlrite_master;
> people
> by_name
> sqlrite_autoindex_people_mail
> copy
SELECT name, pk FROM pragma_table_info('people');
> id|1
> name|0
> active|0
> mail|0
> age|0
> nick|0
