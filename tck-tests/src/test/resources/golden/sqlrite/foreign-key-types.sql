-- A child is compared with its parent as the parent's column takes it, from either side.
CREATE TABLE num (id INTEGER PRIMARY KEY);
CREATE TABLE loose (id REFERENCES num ON DELETE CASCADE ON UPDATE CASCADE);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of the column id, which has no type
CREATE INDEX loose_id ON loose (id);
CREATE TABLE spelt (id TEXT REFERENCES num);
INSERT INTO num VALUES (1), (2), (3);
> changed 3
INSERT INTO loose VALUES (1), ('1'), (1.0), (' 1'), ('2');
> changed 5
INSERT INTO spelt VALUES ('03');
> changed 1
DELETE FROM num WHERE id = 3;
> error 23503: FOREIGN KEY constraint failed: spelt_id_fkey: spelt (id) = (3) needs a row in num
UPDATE num SET id = 20 WHERE id = 2;
> changed 1
DELETE FROM num WHERE id = 1;
> changed 1
SELECT id FROM loose;
> 20

CREATE TABLE code (code TEXT PRIMARY KEY);
CREATE TABLE counted (n INTEGER REFERENCES code ON DELETE CASCADE, anything REFERENCES code ON DELETE SET NULL);
INSERT INTO code VALUES ('7'), ('07'), ('8');
> changed 3
INSERT INTO counted VALUES (7, 8);
> changed 1
DELETE FROM code WHERE code <> '7';
> changed 2
SELECT * FROM counted;
> 7|NULL

CREATE TABLE account (id UUID PRIMARY KEY, active BOOLEAN UNIQUE);
CREATE TABLE login (account VARCHAR(36) REFERENCES account ON DELETE CASCADE, active TEXT REFERENCES account (active) ON DELETE CASCADE);
INSERT INTO account VALUES ('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', TRUE);
> changed 1
INSERT INTO login VALUES ('A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11', NULL), (NULL, 'true');
> changed 2
DELETE FROM account;
> changed 1
SELECT count(*) FROM login;
> 0

-- Between an instant and a clock's time, a foreign key works in UTC, whatever the connection's zone.
CREATE TABLE moment (at TIMESTAMPTZ PRIMARY KEY);
CREATE TABLE clock (at TIMESTAMP REFERENCES moment ON UPDATE CASCADE);
INSERT INTO moment VALUES ('2024-01-01 12:00Z');
> changed 1
INSERT INTO clock VALUES ('2024-01-01 12:00');
> changed 1
PRAGMA time_zone = 'America/Denver';
DELETE FROM moment;
> error 23503: FOREIGN KEY constraint failed: clock_at_fkey: clock (at) = ('2024-01-01 12:00:00+00:00') needs a row in moment
UPDATE moment SET at = at + 1;
> changed 1
SELECT * FROM clock;
> 2024-01-02 12:00:00
PRAGMA foreign_key_check;
> (no rows)

-- A deferred key is still checked after its table has been altered.
CREATE TABLE late (x TEXT, id INTEGER REFERENCES num DEFERRABLE INITIALLY DEFERRED);
BEGIN;
INSERT INTO late VALUES ('', 99);
> changed 1
ALTER TABLE late RENAME TO later;
ALTER TABLE later RENAME COLUMN id TO num;
ALTER TABLE later DROP COLUMN x;
ALTER TABLE num RENAME TO number;
COMMIT;
> error 23503: FOREIGN KEY constraint failed: later_num_fkey: later (num) = (99) needs a row in number
INSERT INTO number VALUES (99);
> changed 1
COMMIT;

-- A cascade longer than the stack allows.
CREATE TABLE chain (id INTEGER PRIMARY KEY, up INTEGER REFERENCES chain ON DELETE CASCADE);
CREATE INDEX chain_up ON chain (up);
INSERT INTO chain SELECT value, nullif(value - 1, 0) FROM generate_series(1, 5000);
> changed 5000
DELETE FROM chain WHERE id = 2;
> changed 1
SELECT count(*) FROM chain;
> 1
