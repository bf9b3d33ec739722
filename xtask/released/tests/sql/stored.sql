-- The statements that made `stored.db`.
PRAGMA page_size = 512;

-- Each of the four functions in a constraint.
CREATE TABLE places (place TEXT CHECK (json_schema_assert('{
  "properties": {"latitude": {"type": "number", "minimum": -90, "maximum": 90}}, "required": ["latitude"]
}', place)));
INSERT INTO places VALUES ('{"latitude": 59.9}'), (CAST('{"latitude": -90}' AS BLOB)), (NULL);

CREATE TABLE prices (price CHECK (json_schema_valid('{"type": "number", "multipleOf": 0.01}', price)));
INSERT INTO prices VALUES (19.99), (7), ('12345678901234567890.01');

CREATE TABLE tags (tags TEXT CHECK (json_schema_errors('{"uniqueItems": true}', tags) = '[]'));
INSERT INTO tags VALUES ('["a", "b"]');

CREATE TABLE codes (code TEXT CHECK (json_schema_validation_report('{"pattern": "^\\d+$"}', code) = '{"valid":true}'));
INSERT INTO codes VALUES ('"042"');

-- Each of them in a generated column, and in an index. No row has two errors, as their order may change.
CREATE TABLE drafts (
  body TEXT,
  valid INTEGER AS (json_schema_valid('{"properties": {"size": {"maximum": 9}}}', body)) STORED,
  asserted INTEGER AS (json_schema_assert('{"type": "object"}', body)) STORED,
  report TEXT AS (json_schema_validation_report('{"properties": {"size": {"maximum": 9}}}', body)) VIRTUAL,
  errors TEXT AS (json_schema_errors('{"properties": {"size": {"maximum": 9}}}', body)) VIRTUAL
);
CREATE INDEX named ON drafts (json_schema_valid('{"required": ["name"]}', body));
CREATE INDEX asserted ON drafts (body) WHERE json_schema_assert('{"maxProperties": 2}', body);
CREATE INDEX failed_keyword ON drafts (report ->> 'schema-failed-keyword', report ->> 'document-location');
CREATE INDEX error_location ON drafts (errors ->> '$[0].instanceLocation', json_array_length(errors));
INSERT INTO drafts VALUES ('{"name": "a", "size": 1}'), ('{"size": 10}'), ('{"name": "c", "size": 11}');

-- A table for each way in which a schema gets its draft. Their common `properties` tell the five drafts apart, and
-- each table holds the probes that its draft accepts.
CREATE TABLE probes (name TEXT, document TEXT);
INSERT INTO probes VALUES
  ('const', '{"const": 2}'),
  ('if', '{"if": 0}'),
  ('format', '{"format": "soon"}'),
  ('content', '{"content": "*"}'),
  ('dependent', '{"dependent": {"a": 0}}'),
  ('prefix', '{"prefix": [0]}');

CREATE TABLE by_id (document TEXT CHECK (json_schema_valid('{
  "id": "https://example.com/old",
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_id SELECT document FROM probes;

CREATE TABLE by_exclusive_minimum (document TEXT CHECK (json_schema_valid('{
  "minimum": 0, "exclusiveMinimum": true,
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_exclusive_minimum SELECT document FROM probes;

CREATE TABLE by_exclusive_maximum (document TEXT CHECK (json_schema_valid('{
  "maximum": 9, "exclusiveMaximum": false,
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_exclusive_maximum SELECT document FROM probes;

CREATE TABLE by_items (document TEXT CHECK (json_schema_valid('{
  "items": [{"type": "string"}],
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_items SELECT document FROM probes;

CREATE TABLE by_additional_items (document TEXT CHECK (json_schema_valid('{
  "additionalItems": false,
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_additional_items SELECT document FROM probes;

CREATE TABLE by_id_fragment (document TEXT CHECK (json_schema_valid('{
  "definitions": {"name": {"$id": "#name", "type": "string"}}, "items": {"$ref": "#name"},
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_id_fragment SELECT document FROM probes;

CREATE TABLE by_recursive_ref (document TEXT CHECK (json_schema_valid('{
  "type": ["array", "object"], "items": {"$recursiveRef": "#"},
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_recursive_ref SELECT document FROM probes;

CREATE TABLE by_recursive_anchor (document TEXT CHECK (json_schema_valid('{
  "$recursiveAnchor": true,
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_recursive_anchor SELECT document FROM probes;

CREATE TABLE by_oldest_sign (document TEXT CHECK (json_schema_valid('{
  "items": [{"id": "first"}],
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_oldest_sign SELECT document FROM probes;

CREATE TABLE by_default (document TEXT CHECK (json_schema_valid('{
  "required": [],
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_default SELECT document FROM probes;

CREATE TABLE by_default_with_id_as_data (document TEXT CHECK (json_schema_valid('{
  "default": {"id": "a", "items": []}, "$defs": {"a": {"properties": {"id": {}}}},
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO by_default_with_id_as_data SELECT document FROM probes;

CREATE TABLE named_4 (document TEXT CHECK (json_schema_valid('{
  "$schema": "http://json-schema.org/draft-04/schema#",
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO named_4 SELECT document FROM probes;

CREATE TABLE named_6 (document TEXT CHECK (json_schema_valid('{
  "$schema": "http://json-schema.org/draft-06/schema#",
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO named_6 SELECT document FROM probes;

CREATE TABLE named_7 (document TEXT CHECK (json_schema_valid('{
  "$schema": "http://json-schema.org/draft-07/schema#",
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO named_7 SELECT document FROM probes;

CREATE TABLE named_2019 (document TEXT CHECK (json_schema_valid('{
  "$schema": "https://json-schema.org/draft/2019-09/schema",
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO named_2019 SELECT document FROM probes;

CREATE TABLE named_2020 (document TEXT CHECK (json_schema_valid('{
  "$schema": "https://json-schema.org/draft/2020-12/schema", "id": "ignored",
  "properties": {"const": {"const": 1}, "if": {"if": {}, "then": {"not": {}}}, "format": {"format": "ipv4"},
    "content": {"contentEncoding": "base64"}, "dependent": {"dependentRequired": {"a": ["b"]}},
    "prefix": {"prefixItems": [{"not": {}}]}}
}', document)));
INSERT OR IGNORE INTO named_2020 SELECT document FROM probes;
