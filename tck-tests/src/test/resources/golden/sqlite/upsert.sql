CREATE TABLE t (id INTEGER PRIMARY KEY, k TEXT UNIQUE, hits INTEGER DEFAULT 1, mail TEXT, live INTEGER);
CREATE UNIQUE INDEX t_mail ON t (lower(mail)) WHERE live;
> warning: the database moves to the extended format, which the Rust engine cannot open, because of a partial index
INSERT INTO t (id, k) VALUES (1, 'a'), (2, 'a'), (3, 'b') ON CONFLICT (k) DO UPDATE SET hits = hits + excluded.hits RETURNING id, hits;
> 1|1
> 1|2
> 3|1
INSERT INTO t (id, k) VALUES (4, 'a') ON CONFLICT DO NOTHING;
> changed 0
INSERT INTO t AS x (id, k) VALUES (4, 'a') ON CONFLICT (k) DO UPDATE SET hits = 0 WHERE x.hits > 5;
> changed 0
INSERT INTO t (id, k) VALUES (3, 'c'), (9, 'a') ON CONFLICT (id) DO UPDATE SET k = excluded.k ON CONFLICT (k) DO UPDATE SET (hits, live) = (50, 0);
> changed 2
INSERT INTO t (id, mail, live) VALUES (5, 'A@x', 1), (6, 'a@X', 1) ON CONFLICT (lower(mail)) WHERE live DO UPDATE SET mail = excluded.mail;
> changed 2
SELECT * FROM t;
> 1|a|50|NULL|0
> 3|c|1|NULL|NULL
> 5|NULL|1|a@X|1
INSERT INTO t (id, k) VALUES (3, 'z') ON CONFLICT (k) DO NOTHING;
> error 23505: UNIQUE constraint failed: t.id (3)
INSERT INTO t (id) VALUES (3) ON CONFLICT (id) DO UPDATE SET k = 'a';
> error 23505: UNIQUE constraint failed: t.k ('a')
INSERT INTO t (id) VALUES (3) ON CONFLICT (hits) DO NOTHING;
> error 42000: ON CONFLICT clause does not match any PRIMARY KEY or UNIQUE constraint of t
