-- The bytes are SQLite's, so blobs that it stored can be read.
SELECT hex(jsonb('{"a":[1,-2.5,true,false,null],"b\n":"é"}')), typeof(jsonb('1')), jsonb(NULL);
> CC141761AB1331452D322E3501020038625C6E27C3A9|blob|NULL
SELECT hex(substr(jsonb(json_quote(printf('%.300c', 'x'))), 1, 4)), length(jsonb_array(printf('%.70000c', 'x')));
> D7012C78|70010
SELECT json(x'3B133100'), json(x'4430783146'), json(x'262E35'), json(x'3A612262'), json(x'5961225C2762');
> [1,null]|31|0.5|"a\"b"|"a\"'b"
SELECT jsonb_extract(jsonb('{"a":{"b":7}}'), '$.a.b'), hex(jsonb_extract('{"a":{"b":7}}', '$.a'));
> 7|4C17621337
SELECT jsonb('{"a":[1,2]}') -> 'a', jsonb('{"a":"x"}') ->> 'a', json_type(jsonb('[]')), json_array_length(jsonb('[1,2]'));
> [1,2]|x|array|2
SELECT json(jsonb_set(jsonb_insert(jsonb_replace('{"a":1}', '$.a', 2), '$.b', jsonb_array(1, 'x')), '$.c', jsonb_object('d', NULL)));
> {"a":2,"b":[1,"x"],"c":{"d":null}}
SELECT json(jsonb_remove('[1,2,3]', '$[1]')), json(jsonb_patch('{"a":1,"b":2}', jsonb('{"a":null}')));
> [1,3]|{"b":2}
SELECT json(jsonb_group_array(value)), json(jsonb_group_object('k' || key, value)) FROM json_each(jsonb('[4,5]'));
> [4,5]|{"k0":4,"k1":5}
SELECT key, typeof(value), json(value) FROM jsonb_each('[1,[2]]');
> 0|integer|1
> 1|blob|[2]
SELECT count(*) FROM jsonb_tree(jsonb('{"a":[1,2]}'));
> 4
SELECT json_valid(jsonb('1')), json_valid(jsonb('1'), 4), json_valid(jsonb('1'), 8), json_valid(x'2B13', 8), json_error_position(jsonb('[1]'));
> 0|1|1|0|0
SELECT json(x'CB05');
> error 22023: malformed JSON: X'CB05'
SELECT json_array(x'ff');
> error 22023: JSON cannot hold BLOB values
