CREATE TABLE t (id INTEGER PRIMARY KEY, g TEXT, v INTEGER);
INSERT INTO t VALUES (1, 'a', 10), (2, 'a', 20), (3, 'a', 20), (4, 'b', 5), (5, 'b', NULL), (6, 'a', 45);
> changed 6
SELECT id, row_number() OVER w, rank() OVER w, dense_rank() OVER w, cume_dist() OVER w, ntile(3) OVER w FROM t
    WINDOW w AS (PARTITION BY g ORDER BY v) ORDER BY id;
> 1|1|1|1|0.25|1
> 2|2|2|2|0.75|1
> 3|3|2|2|0.75|2
> 4|2|2|2|1.0|2
> 5|1|1|1|0.5|1
> 6|4|4|3|1.0|3
SELECT id, lag(v) OVER w, lead(v, 2, -1) OVER w, first_value(v) OVER w, last_value(v) OVER w, nth_value(v, 3) OVER w FROM t
    WINDOW w AS (ORDER BY id);
> 1|NULL|20|10|10|NULL
> 2|10|5|10|20|NULL
> 3|20|NULL|10|20|20
> 4|20|45|10|5|20
> 5|5|-1|10|NULL|20
> 6|NULL|-1|10|45|20
SELECT id, sum(v) OVER (), sum(v) OVER (ORDER BY v), min(v) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM t ORDER BY id;
> 1|100|15|10
> 2|100|55|10
> 3|100|55|5
> 4|100|5|5
> 5|100|NULL|5
> 6|100|100|45
SELECT id, count(*) OVER (ORDER BY v DESC RANGE BETWEEN 10 PRECEDING AND 5 FOLLOWING) FROM t ORDER BY id;
> 1|4
> 2|2
> 3|2
> 4|2
> 5|1
> 6|1
SELECT id, group_concat(id) OVER (w GROUPS BETWEEN CURRENT ROW AND 1 FOLLOWING EXCLUDE TIES) FROM t
    WINDOW w AS (ORDER BY v) ORDER BY id;
> 1|1,2,3
> 2|2,6
> 3|3,6
> 4|4,1
> 5|5,4
> 6|6
SELECT g, sum(v), sum(sum(v)) OVER (ORDER BY g) FROM t GROUP BY g;
> a|95|95
> b|5|100
SELECT id FROM (SELECT id, rank() OVER (PARTITION BY g ORDER BY v DESC) AS r FROM t) WHERE r = 1 ORDER BY 1;
> 4
> 6
SELECT id FROM t WHERE row_number() OVER () = 1;
> error 42000: misuse of window function row_number()
SELECT rank() FROM t;
> error 42000: misuse of window function rank(): it needs an OVER clause
SELECT sum(v) OVER (ROWS -1 PRECEDING) FROM t;
> error 22023: a frame offset must be a non-negative integer, not -1
SELECT sum(v) OVER nowhere FROM t;
> error 42704: no such window: nowhere
