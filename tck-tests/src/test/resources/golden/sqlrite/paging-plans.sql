-- The plans of the queries in sqlite/paging.sql, where a short cut applies and where it must not.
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

-- An index is searched for the rowid that follows its key.
EXPLAIN SELECT id FROM jobs WHERE owner = 1 AND id > 2 ORDER BY id;
> FILTER jobs.id > 2
>   SEARCH jobs USING COVERING INDEX jobs_owner (owner = 1 AND rowid > 2)

-- A page starts within the rows that tie in the first key.
EXPLAIN SELECT id FROM jobs WHERE (state, due) > ('done', 5) ORDER BY state, due, id LIMIT 3;
> LIMIT 3
>   FILTER CASE(NOT (jobs.state = 'done') IS TRUE, jobs.state > 'done', jobs.due > 5)
>     APPEND
>       SEARCH jobs USING COVERING INDEX jobs_state (state = 'done' AND due >= 5)
>       SEARCH jobs USING COVERING INDEX jobs_state (state > 'done')
EXPLAIN SELECT id FROM jobs WHERE state >= 'done' OR (state = 'done' AND due > 5) ORDER BY state, due, id;
> FILTER (jobs.state >= 'done') OR ((jobs.state = 'done') AND (jobs.due > 5))
>   SEARCH jobs USING COVERING INDEX jobs_state (state >= least('done', 'done'))

-- NULLs at the other end are a range of their own, but only in the first key.
EXPLAIN SELECT id FROM jobs ORDER BY due NULLS LAST, id;
> APPEND
>   SCAN jobs USING COVERING INDEX jobs_due
>   SEARCH jobs USING COVERING INDEX jobs_due (due IS NULL)
EXPLAIN SELECT id FROM jobs ORDER BY state, due NULLS LAST, id;
> SORT BY jobs.state, jobs.due NULLS LAST, id
>   SCAN jobs

-- The search for each member of an IN stops at the limit, counted after the other conditions.
EXPLAIN SELECT id FROM jobs INDEXED BY jobs_state WHERE state IN ('new', 'done') AND note <> 'e' ORDER BY due DESC, id DESC LIMIT 1 OFFSET 1;
> LIMIT 1 OFFSET 1
>   TOP-N SORT BY jobs.due DESC, id DESC
>     JOIN
>       HASH GROUP BY member
>         VALUES (2 rows)
>       FIRST 1 + 1
>         FILTER jobs.note <> 'e'
>           SEARCH jobs USING INDEX jobs_state (state = member) BACKWARDS
EXPLAIN SELECT min(due) FROM jobs INDEXED BY jobs_state WHERE state IN ('new', 'gone');
> AGGREGATE: min(jobs.due)
>   JOIN
>     HASH GROUP BY member
>       VALUES (2 rows)
>     FIRST 1
>       SEARCH jobs USING COVERING INDEX jobs_state (state = member)
EXPLAIN SELECT DISTINCT due FROM jobs INDEXED BY jobs_state WHERE state IN ('new', 'gone') ORDER BY due DESC LIMIT 2;
> LIMIT 2
>   TOP-N SORT BY due DESC
>     DISTINCT
>       JOIN
>         HASH GROUP BY member
>           VALUES (2 rows)
>         SEARCH jobs USING COVERING INDEX jobs_state (state = member)

-- A subquery gives only the rows that a page can reach, unless a condition stays outside it.
EXPLAIN SELECT id, due FROM jobs UNION ALL SELECT id, team FROM owners ORDER BY 1 DESC, 2 LIMIT 2 OFFSET 3;
> LIMIT 2 OFFSET 3
>   TOP-N SORT BY id DESC, due
>     APPEND
>       FIRST 2 + 3
>         SCAN jobs BACKWARDS
>       FIRST 2 + 3
>         SCAN owners BACKWARDS
EXPLAIN SELECT * FROM (SELECT id, due, 'job' AS kind FROM jobs) WHERE due > 1 ORDER BY due, id LIMIT 2 OFFSET 1;
> LIMIT 2 OFFSET 1
>   TOP-N SORT BY due, id
>     FILTER due > 1
>       FIRST 2 + 1
>         SEARCH jobs USING COVERING INDEX jobs_due (due > 1)
EXPLAIN SELECT * FROM (SELECT owner, count(*) AS n FROM jobs GROUP BY owner) WHERE n > 1 ORDER BY owner LIMIT 1;
> LIMIT 1
>   TOP-N SORT BY owner
>     FILTER n > 1
>       GROUP SORTED ROWS BY jobs.owner: count(*)
>         SCAN jobs USING COVERING INDEX jobs_owner

-- Rows are ranked in the order of an index.
EXPLAIN SELECT id, row_number() OVER (ORDER BY due, id) FROM jobs ORDER BY due, id LIMIT 3;
> LIMIT 3
>   WINDOW row_number() OVER
>     SCAN jobs USING COVERING INDEX jobs_due
EXPLAIN SELECT id, sum(due) OVER (ORDER BY id) FROM jobs ORDER BY id DESC LIMIT 2;
> LIMIT 2
>   TOP-N SORT BY id DESC
>     WINDOW sum() OVER
>       SORT BY jobs.id
>         SCAN jobs

-- A LEFT JOIN is left out if nothing reads it and it cannot repeat a row. The order of counted rows is dropped.
EXPLAIN SELECT count(j.id) FROM jobs j LEFT JOIN owners o ON o.id = j.owner LEFT JOIN owners p ON p.code = o.name;
> COUNT jobs
EXPLAIN SELECT count(*) FROM (SELECT j.id, o.name FROM jobs j LEFT JOIN owners o ON o.id = j.owner ORDER BY o.name);
> COUNT jobs
EXPLAIN SELECT count(*) FROM jobs j LEFT JOIN owners o ON o.team = j.owner;
> AGGREGATE: count(*)
>   LEFT JOIN
>     SCAN jobs AS j
>     HASH LOOKUP (o.team = j.owner)
>       SCAN owners AS o
EXPLAIN SELECT count(*) FROM (SELECT due FROM jobs ORDER BY due LIMIT 3) WHERE due > 1;
> AGGREGATE: count(*)
>   FILTER due > 1
>     LIMIT 3
>       SCAN jobs USING COVERING INDEX jobs_due

-- A LEFT JOIN is inner if every arm of an OR drops the padded rows.
EXPLAIN SELECT j.id FROM jobs j LEFT JOIN owners o ON o.id = j.owner WHERE o.code = 'c' OR lower(o.name) LIKE 'b%' ORDER BY 1;
> SORT BY id
>   JOIN
>     FILTER (o.code = 'c') OR like('b%', lower(o.name))
>       SCAN owners AS o
>     SEARCH jobs AS j USING COVERING INDEX jobs_owner (owner = o.id)

-- The greatest value of a join.
EXPLAIN SELECT max(j.id) FROM jobs j CROSS JOIN owners o ON o.id = j.owner AND o.team = 1;
> AGGREGATE: max(j.id)
>   LIMIT 1
>     JOIN
>       SCAN jobs AS j BACKWARDS
>       FILTER o.team = 1
>         SEARCH owners AS o USING ROWID (rowid = j.owner)

-- Conditions that reach an index: from HAVING, beside a false arm, and with a pattern made of parts.
EXPLAIN SELECT owner, count(*) FROM jobs GROUP BY owner HAVING owner = 1 AND count(*) > 1;
> FILTER count(*) > 1
>   GROUP SORTED ROWS BY jobs.owner: count(*)
>     SEARCH jobs USING COVERING INDEX jobs_owner (owner = 1)
EXPLAIN SELECT count(*) FROM jobs GROUP BY note COLLATE NOCASE HAVING note COLLATE NOCASE = 'a';
> FILTER jobs.note COLLATE NOCASE = 'a'
>   HASH GROUP BY jobs.note: count(*)
>     SCAN jobs
EXPLAIN SELECT id FROM jobs WHERE 1 = 0 OR FALSE OR owner = 2;
> SEARCH jobs USING COVERING INDEX jobs_owner (owner = 2)
EXPLAIN SELECT count(*) FROM jobs WHERE 1 = 1 OR owner = 2;
> AGGREGATE: count(*)
>   FILTER (1 = 1) OR (jobs.owner = 2)
>     SCAN jobs
EXPLAIN SELECT id FROM owners WHERE name LIKE 'a' || '%' ORDER BY +id;
> SORT BY +owners.id
>   FILTER like('a' || '%', owners.name)
>     JOIN
>       CALL like_prefix('a' || '%')
>       SEARCH owners USING COVERING INDEX owners_name (name >= prefix.low AND name < prefix.high)
EXPLAIN SELECT id FROM owners WHERE name LIKE '%' || 'b' ORDER BY +id;
> SORT BY +owners.id
>   FILTER like('%' || 'b', owners.name)
>     SCAN owners

-- A subquery of SET searches for its equality, though another index gives the order.
EXPLAIN UPDATE owners SET name = (SELECT max(state) FROM jobs WHERE owner = owners.id);
> UPDATE owners
>   SCAN owners
> SUBQUERY 1 (correlated)
>   LIMIT 1
>     AGGREGATE: max(jobs.state)
>       SEARCH jobs USING INDEX jobs_owner (owner = owners.id)

-- A plan does not show it, but a subquery of the select list runs only for the rows that the sort keeps.
SELECT id, (SELECT json(iif(j.id = 3, '{', o.id)) FROM owners o WHERE o.id = j.owner) FROM jobs j ORDER BY note DESC LIMIT 2;
> 8|3
> 7|1

-- SKIP LOCKED decides which rows count, so no limit is pushed below it.
SELECT n FROM (SELECT n FROM (SELECT 2 AS n LIMIT 1) UNION ALL SELECT 1) ORDER BY n LIMIT 1 FOR UPDATE SKIP LOCKED;
> 1
