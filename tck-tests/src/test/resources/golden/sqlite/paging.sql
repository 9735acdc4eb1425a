-- The answers of queries that page, count and search through indexes. Their plans are in sqlrite/paging-plans.sql.
CREATE TABLE owners (id INTEGER PRIMARY KEY, name TEXT, code TEXT COLLATE NOCASE UNIQUE, team INTEGER);
> warning: the database moves to the extended format, which the Rust engine cannot open, because of COLLATE on column code
CREATE TABLE jobs (id INTEGER PRIMARY KEY, state TEXT, due INTEGER, owner INTEGER, note TEXT);
CREATE INDEX owners_name ON owners (name);
CREATE INDEX jobs_state ON jobs (state, due);
CREATE INDEX jobs_due ON jobs (due);
CREATE INDEX jobs_owner ON jobs (owner);
INSERT INTO owners VALUES (1, 'ann', 'a', 1), (2, 'bob', 'b', 1), (3, NULL, 'c', 2), (4, 'abe', NULL, NULL);
> changed 4
INSERT INTO jobs VALUES (-1, 'new', 5, 1, 'a'), (2, 'new', NULL, 1, 'A'), (3, 'done', 1, 2, 'b'), (4, 'done', 5, NULL, NULL), (5, NULL, 3, 1, 'c'), (6, 'new', 2, 9, 'd'), (7, 'done', 7, 1, 'e'), (8, 'new', 5, 3, 'f');
> changed 8

-- An index is searched for the rowid that follows its key. A bound need not be an integer.
SELECT id FROM jobs WHERE owner = 1 AND id > 2 ORDER BY id;
> 5
> 7
SELECT id FROM jobs WHERE owner = 1 AND id > -1.5 AND id < 5 ORDER BY id DESC;
> 2
> -1
SELECT id FROM jobs WHERE owner = 1 AND id < 'x' ORDER BY id;
> -1
> 2
> 5
> 7
SELECT id FROM jobs WHERE owner = 1 AND id > NULL;
> (no rows)

-- A page starts within the rows that tie in the first key.
SELECT id FROM jobs WHERE (state, due) > ('done', 5) ORDER BY state, due, id LIMIT 3;
> 7
> 2
> 6
SELECT id FROM jobs WHERE (state, due, id) < ('new', 5, 8) ORDER BY state DESC, due DESC, id DESC LIMIT 3;
> -1
> 6
> 7
SELECT id FROM jobs WHERE state > 'done' OR (state = 'new' AND due > 4) ORDER BY state, due, id;
> 2
> 6
> -1
> 8
SELECT id FROM jobs WHERE state >= 'done' OR (state = 'done' AND due > 5) ORDER BY state, due, id;
> 3
> 4
> 7
> 2
> 6
> -1
> 8

-- NULLs at the other end are a range of their own, but only in the first key.
SELECT id FROM jobs ORDER BY due NULLS LAST, id;
> 3
> 6
> 5
> -1
> 4
> 8
> 7
> 2
SELECT id FROM jobs WHERE state = 'new' ORDER BY due DESC NULLS FIRST, id DESC;
> 2
> 8
> -1
> 6
SELECT id FROM jobs ORDER BY state, due NULLS LAST, id;
> 5
> 3
> 4
> 7
> 6
> -1
> 8
> 2

-- The search for each member of an IN stops at the limit, counted after the other conditions.
SELECT id FROM jobs INDEXED BY jobs_state WHERE state IN ('new', 'done') AND note <> 'e' ORDER BY due DESC, id DESC LIMIT 1 OFFSET 1;
> -1
SELECT min(due) FROM jobs INDEXED BY jobs_state WHERE state IN ('new', 'gone');
> 2
SELECT DISTINCT due FROM jobs INDEXED BY jobs_state WHERE state IN ('new', 'gone') ORDER BY due DESC LIMIT 2;
> 5
> 2

-- A subquery gives only the rows that a page can reach, unless a condition stays outside it.
SELECT id, due FROM jobs UNION ALL SELECT id, team FROM owners ORDER BY 1 DESC, 2 LIMIT 2 OFFSET 3;
> 5|3
> 4|NULL
SELECT * FROM (SELECT id, due, 'job' AS kind FROM jobs) WHERE due > 1 ORDER BY due, id LIMIT 2 OFFSET 1;
> 5|3|job
> -1|5|job
SELECT * FROM (SELECT owner, count(*) AS n FROM jobs GROUP BY owner) WHERE n > 1 ORDER BY owner LIMIT 1;
> 1|4
SELECT * FROM (SELECT id FROM jobs ORDER BY note DESC) LIMIT 2 OFFSET 1;
> 7
> 6
SELECT * FROM (SELECT id FROM jobs ORDER BY id) LIMIT -1 OFFSET 6;
> 7
> 8
SELECT due FROM jobs UNION SELECT team FROM owners ORDER BY 1 DESC LIMIT 3;
> 7
> 5
> 3

-- The select list is evaluated only for the rows of the page.
SELECT id, json(iif(id = 3, '{', id)) FROM jobs ORDER BY id LIMIT 2 OFFSET 3;
> 4|4
> 5|5

-- Rows are ranked in the order of an index.
SELECT id, row_number() OVER (ORDER BY due, id) FROM jobs ORDER BY due, id LIMIT 3;
> 2|1
> 3|2
> 6|3
SELECT id, sum(due) OVER (ORDER BY id) FROM jobs ORDER BY id DESC LIMIT 2;
> 8|28
> 7|23

-- A LEFT JOIN is left out if nothing reads it and it cannot repeat a row. The order of counted rows is dropped.
SELECT count(j.id) FROM jobs j LEFT JOIN owners o ON o.id = j.owner LEFT JOIN owners p ON p.code = o.name;
> 8
SELECT count(*) FROM (SELECT j.id, o.name FROM jobs j LEFT JOIN owners o ON o.id = j.owner ORDER BY o.name);
> 8
SELECT count(*) FROM jobs j LEFT JOIN owners o ON o.team = j.owner;
> 12
SELECT count(*) FROM (SELECT due FROM jobs ORDER BY due LIMIT 3) WHERE due > 1;
> 1
SELECT count(o.id) FROM jobs j LEFT JOIN owners o ON o.id = j.owner;
> 6
SELECT count(due) FROM jobs;
> 7

-- A LEFT JOIN is inner if every arm of an OR drops the padded rows.
SELECT j.id FROM jobs j LEFT JOIN owners o ON o.id = j.owner WHERE o.code = 'c' OR lower(o.name) LIKE 'b%' ORDER BY 1;
> 3
> 8
SELECT j.id FROM jobs j LEFT JOIN owners o ON o.id = j.owner WHERE o.code = 'c' OR j.due = 2 ORDER BY 1;
> 6
> 8

-- The greatest value of a join.
SELECT max(j.id) FROM jobs j CROSS JOIN owners o ON o.id = j.owner AND o.team = 1;
> 7
SELECT min(o.name) FROM jobs j LEFT JOIN owners o ON o.id = j.owner;
> ann

-- Conditions that reach an index: from HAVING, beside a false arm, and with a pattern made of parts.
SELECT owner, count(*) FROM jobs GROUP BY owner HAVING owner = 1 AND count(*) > 1;
> 1|4
SELECT count(*) FROM jobs GROUP BY note COLLATE NOCASE HAVING note COLLATE NOCASE = 'a';
> 2
SELECT id FROM jobs WHERE 1 = 0 OR FALSE OR owner = 2;
> 3
SELECT count(*) FROM jobs WHERE 1 = 1 OR owner = 2;
> 8
SELECT id FROM owners WHERE name LIKE 'a' || '%' ORDER BY +id;
> 1
> 4
SELECT id FROM owners WHERE name LIKE '%' || 'b' ORDER BY +id;
> 2

-- NOT IN with a column that has a NULL, and with one that only could.
SELECT id FROM owners WHERE id = 4 AND id NOT IN (SELECT owner FROM jobs);
> (no rows)
SELECT id FROM owners WHERE id = 4 AND id NOT IN (SELECT owner FROM jobs WHERE state = 'new');
> 4
