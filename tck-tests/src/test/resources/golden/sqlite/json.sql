CREATE TABLE docs (id INTEGER PRIMARY KEY, body JSON);
INSERT INTO docs VALUES (1, '{"name":"ann","tags":["a","b"],"n":{"x":1.5}}'), (2, '{"name":"bo","tags":[]}');
> changed 2
SELECT body ->> 'name', body -> 'name', body -> '$.tags' ->> 0, json_extract(body, '$.n.x'), json_array_length(body, '$.tags') FROM docs;
> ann|"ann"|a|1.5|2
> bo|"bo"|NULL|NULL|0
SELECT id FROM docs WHERE body ->> 'name' = 'bo' AND id = 2;
> 2
SELECT docs.id, key, value FROM docs, json_each(docs.body, '$.tags');
> 1|0|a
> 1|1|b
SELECT docs.id, j.value FROM docs LEFT JOIN json_each(body, '$.tags') AS j ORDER BY 1, 2;
> 1|a
> 1|b
> 2|NULL
SELECT fullkey, type FROM json_tree((SELECT body FROM docs WHERE id = 1));
> $|object
> $.name|text
> $.tags|array
> $.tags[0]|text
> $.tags[1]|text
> $.n|object
> $.n.x|real
SELECT json_group_array(json_object('id', id, 'tags', body -> 'tags')) FROM docs;
> [{"id":1,"tags":["a","b"]},{"id":2,"tags":[]}]
SELECT json_array((SELECT json_group_array(id) FROM docs), '[1]', json('[1]'));
> ["[1,2]","[1]",[1]]
UPDATE docs SET body = json_set(body, '$.n', json('[1]')) WHERE id = 2 RETURNING body;
> {"name":"bo","tags":[],"n":[1]}
SELECT json_array(body) FROM docs WHERE id = 2;
> ["{\"name\":\"bo\",\"tags\":[],\"n\":[1]}"]
SELECT json('{');
> error 22023: malformed JSON: '{'
