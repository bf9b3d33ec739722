//! The examples in rustdoc, each named after its crate and module.

#[test]
fn authoring_bundle() -> Result<(), Box<dyn std::error::Error>> {
    use plumbline::Registry;
    use plumbline_authoring::{Source, Syntax, bundle};

    let mut registry = Registry::new();
    registry.insert_json("https://example.com/port.json", r#"{"maximum": 65535}"#)?;
    let source = Source::parse("https://example.com/ports.yaml", "items: {$ref: port.json}", Syntax::Yaml)?;

    let bundled = bundle(&source, &plumbline::options().registry(registry))?;
    assert!(!plumbline::compile_json(&bundled.json)?.is_valid_json("[70000]"));
    Ok(())
}

#[test]
fn authoring_check() -> Result<(), Box<dyn std::error::Error>> {
    use plumbline_authoring::{Kind, Rule, Source, Syntax, check};

    let source = Source::parse("name.json", r#"{"type": "string", "maxLenght": 80}"#, Syntax::Json)?;
    let found = check(&source, Rule::ALL, &plumbline::options());
    assert_eq!(found[0].kind, Kind::Warning(Rule::MisspeltKeyword));
    assert_eq!(found[0].message, "unknown keyword `maxLenght`; did you mean `maxLength`?");
    Ok(())
}

#[test]
fn authoring() -> Result<(), Box<dyn std::error::Error>> {
    use plumbline::Draft;
    use plumbline_authoring::{Source, Syntax, migrate};

    let old = "\
$schema: http://json-schema.org/draft-04/schema#
minimum: 0.00  # Free is not a price.
exclusiveMinimum: true
";
    let source = Source::parse("price.yaml", old, Syntax::Yaml)?;
    let migration = migrate(&[source], Draft::Draft2020, &plumbline::options())?;
    assert_eq!(
        migration.texts[0],
        "\
$schema: https://json-schema.org/draft/2020-12/schema
exclusiveMinimum: 0.00  # Free is not a price.
"
    );
    Ok(())
}

#[test]
fn authoring_migrate() -> Result<(), Box<dyn std::error::Error>> {
    use plumbline::Draft;
    use plumbline::json::Document;
    use plumbline_authoring::{Migrator, Source, Syntax};

    let source = Source::parse("tag.json", r#"{"const": "v1"}"#, Syntax::Json)?;
    let migration = Migrator::new(Draft::Draft4, &plumbline::options())
        .verify("old.json", Document::parse(br#""v0""#)?)
        .run(&[source])?;
    assert_eq!(migration.texts[0], r#"{"$schema": "http://json-schema.org/draft-04/schema#", "enum": ["v1"]}"#);
    Ok(())
}

#[test]
fn core() -> Result<(), plumbline_core::SchemaError> {
    use plumbline_core::{Dialect, Keyword, KeywordContext, Options, SchemaError, Size, Vocabulary};
    use serde_json::json;

    struct Longest;

    impl Keyword for Longest {
        fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
            let limit = context.value().as_number().and_then(|number| number.as_u64());
            context.check_size(Size::MaxLength, limit.ok_or_else(|| context.error("expected a count"))?);
            Ok(())
        }
    }

    let vocabulary = Vocabulary::new("https://example.com/vocab/tiny").keyword("longest", Longest);
    let dialect = Dialect::builder("https://example.com/tiny").vocabulary(vocabulary).build();
    let validator = Options::new(dialect).compile(&json!({"longest": 3}))?;
    assert!(validator.is_valid(&json!("oak")));
    assert!(!validator.is_valid(&json!("birch")));
    Ok(())
}

#[test]
fn core_limits() {
    let mut limits = plumbline_core::Limits::default();
    limits.nesting = 64;
}

#[test]
fn draft2019() -> Result<(), plumbline_draft2019::SchemaError> {
    use serde_json::json;

    let validator = plumbline_draft2019::compile(&json!({"properties": {"id": true}, "unevaluatedProperties": false}))?;
    assert!(validator.is_valid(&json!({"id": 7})));
    assert!(!validator.is_valid_json(br#"{"di": 7}"#));
    Ok(())
}

#[test]
fn draft2020() -> Result<(), plumbline_draft2020::SchemaError> {
    use serde_json::json;

    let validator = plumbline_draft2020::compile(&json!({"prefixItems": [{"type": "string"}], "items": false}))?;
    assert!(validator.is_valid(&json!(["oak"])));
    assert!(!validator.is_valid_json(br#"["oak", 2]"#));
    Ok(())
}

#[test]
fn draft4() -> Result<(), plumbline_draft4::SchemaError> {
    use serde_json::json;

    let validator = plumbline_draft4::compile(&json!({"type": "number", "maximum": 10, "exclusiveMaximum": true}))?;
    assert!(validator.is_valid(&json!(9.5)));
    assert!(!validator.is_valid_json(br#"10"#));
    Ok(())
}

#[test]
fn draft6() -> Result<(), plumbline_draft6::SchemaError> {
    use serde_json::json;

    let validator = plumbline_draft6::compile(&json!({"contains": {"const": "oak"}}))?;
    assert!(validator.is_valid(&json!(["ash", "oak"])));
    assert!(!validator.is_valid_json(br#"["ash"]"#));
    Ok(())
}

#[test]
fn draft7() -> Result<(), plumbline_draft7::SchemaError> {
    use serde_json::json;

    let validator = plumbline_draft7::compile(&json!({"if": {"required": ["port"]}, "then": {"required": ["host"]}}))?;
    assert!(validator.is_valid(&json!({"host": "db", "port": 5432})));
    assert!(!validator.is_valid_json(br#"{"port": 5432}"#));
    Ok(())
}

#[test]
fn formats_date_time() {
    use plumbline_formats::is_date_time;
    assert!(is_date_time("2031-05-09T17:04:00.25+02:00"));
    assert!(is_date_time("2017-01-01T08:59:60+09:00"));
    assert!(!is_date_time("2031-05-09 17:04:00Z"));
}

#[test]
fn formats_duration() {
    use plumbline_formats::is_duration;
    assert!(is_duration("P3DT4H0M10S"));
    assert!(!is_duration("P3DT4H10S"));
}

#[test]
fn formats_email() {
    use plumbline_formats::is_email;
    assert!(is_email("ada+bills@example.org"));
    assert!(is_email(r#""Ada L."@[IPv6:2001:db8::25]"#));
    assert!(!is_email("Ada <ada@example.org>"));
}

#[test]
fn formats_encoding() {
    use plumbline_formats::decode_base64;
    assert_eq!(decode_base64("cGx1\r\nbWI=").unwrap(), b"plumb");
    assert_eq!(decode_base64("cGx1bWI"), None);
}

#[test]
fn formats_hostname_1() {
    use plumbline_formats::is_hostname;
    assert!(is_hostname("db-2.example.org"));
    assert!(is_hostname("xn--bcher-kva.example"));
    assert!(!is_hostname("xn--ls8h.example")); // IDNA2008 allows no emoji.
}

#[test]
fn formats_hostname_2() {
    use plumbline_formats::is_idn_hostname;
    assert!(is_idn_hostname("bücher.example"));
    assert!(!is_idn_hostname("bÜcher.example"));
}

#[test]
fn formats_ip() {
    use plumbline_formats::is_ipv4_cidr;
    assert!(is_ipv4_cidr("198.51.100.7/24"));
    assert!(!is_ipv4_cidr("198.51.100.7"));
}

#[test]
fn formats() {
    use plumbline_formats::{decode_base64, is_date, is_uri};

    assert!(is_date("2024-02-29"));
    assert!(!is_date("2023-02-29"));
    assert!(is_uri("https://example.org/plumb?line"));
    assert_eq!(decode_base64("Ym9i").unwrap(), b"bob");
}

#[test]
fn formats_pointer() {
    use plumbline_formats::*;
    assert!(is_relative_json_pointer_with_index_manipulation("1-1/price"));
    assert!(!is_relative_json_pointer("1-1/price"));
}

#[test]
fn formats_uri_template() {
    use plumbline_formats::is_uri_template;
    assert!(is_uri_template("/shelves{/shelf,row:2}{?filter*}"));
    assert!(!is_uri_template("/shelves/{shelf-id}"));
}

#[test]
fn input_documents() {
    use plumbline_input::{Options, Syntax};

    let mut parts = Syntax::Toml.documents("#:schema ./app.json\nport = 80", Options::default());
    assert_eq!(parts.next().unwrap().schema(), Some("./app.json"));
}

#[test]
fn input_encoding_1() -> Result<(), plumbline_json::SyntaxError> {
    assert_eq!(plumbline_input::decode(b"\xFF\xFE4\x002\x00")?, "42");
    Ok(())
}

#[test]
fn input_encoding_2() -> Result<(), std::io::Error> {
    use plumbline_input::{Decoder, Encoding};

    let decoder = Decoder::new(&b"\x00[\x00]"[..])?;
    assert_eq!(decoder.encoding(), Encoding::Utf16Be);
    assert_eq!(std::io::read_to_string(decoder)?, "[]");
    Ok(())
}

#[test]
fn input() -> Result<(), plumbline_json::SyntaxError> {
    use plumbline_input::{Options, Syntax, decode};

    let text = decode(b"\xEF\xBB\xBFon: push\nretries: 0x10\n")?;
    let syntax = Syntax::from_path("ci.YML").unwrap_or(Syntax::Json);
    let document = syntax.parse(&text, Options::default())?;
    assert_eq!(document.root().to_string(), r#"{"on":"push","retries":16}"#);
    Ok(())
}

#[test]
fn input_syntax_1() {
    use plumbline_input::Syntax;

    assert_eq!(Syntax::from_path("logs/DAY1.NDJSON.GZ"), Some(Syntax::JsonLines));
    assert_eq!(Syntax::from_path(".vscode/settings.json"), Some(Syntax::Jsonc));
    assert_eq!(Syntax::from_path("README.md"), None);
}

#[test]
fn input_syntax_2() {
    use plumbline_input::{Options, Syntax};

    let parts: Vec<_> = Syntax::Yaml.documents("a: [\n---\nb: 2\n", Options::default()).collect();
    assert!(parts[0].document.is_err());
    assert_eq!(parts[1].origin.line, 2);
}

#[test]
fn json() -> Result<(), plumbline_json::SyntaxError> {
    use plumbline_json::Document;

    let document = Document::parse(br#"{"price": 19.99, "tags": ["new"]}"#)?;
    let price = document.root().get("price").and_then(|price| price.as_number());
    assert_eq!(price.map(|price| price.to_string()).as_deref(), Some("19.99"));
    Ok(())
}

#[test]
fn json_number() -> Result<(), plumbline_json::SyntaxError> {
    use plumbline_json::Decimal;

    let (price, cent): (Decimal, Decimal) = ("19.99".parse()?, "0.01".parse()?);
    assert!(price.as_number().is_multiple_of(&cent));
    Ok(())
}

#[test]
fn json_scan() -> Result<(), plumbline_json::SyntaxError> {
    use plumbline_json::Scanner;

    let mut scanner = Scanner::new();
    for line in ["[1, 2]", "[3, 4]"] {
        let items = scanner.read(line.as_bytes(), Default::default(), |document| document.root().items().len())?;
        assert_eq!(items, 2);
    }
    Ok(())
}

#[test]
fn plumbline_draft() -> Result<(), plumbline::SchemaError> {
    use plumbline::Draft;

    let validator = plumbline::compile_json(r#"{"items": [{"type": "string"}]}"#)?;
    assert_eq!(Draft::of(&validator), Some(Draft::Draft7));
    Ok(())
}

#[test]
fn plumbline() -> Result<(), plumbline::SchemaError> {
    use serde_json::json;

    let validator = plumbline::compile(&json!({
        "properties": {"timeout": {"type": "integer"}},
        "additionalProperties": false
    }))?;

    assert!(validator.is_valid(&json!({"timeout": 30})));
    assert!(validator.is_valid_json(br#"{"timeout": 30}"#));

    let error = validator.validate_json(br#"{"timout": 30}"#).unwrap_err();
    assert_eq!(error.to_string(), "at /timout (line 1, column 2): unknown property `timout`; did you mean `timeout`?");
    Ok(())
}

#[test]
fn report_1() -> Result<(), Box<dyn std::error::Error>> {
    let validator = plumbline::compile_json(r#"{"properties": {"size": {"maximum": 9}}}"#)?;

    let result = validator.validate_json(r#"{"size": 10}"#);
    assert!(plumbline_report::mysql(&result).contains(r##""document-location":"#/size""##));

    let evaluation = validator.evaluate(&serde_json::json!({"size": 10}))?;
    assert!(plumbline_report::basic(&evaluation).contains(r#""keywordLocation":"/properties/size/maximum""#));
    Ok(())
}

#[test]
fn report_2() -> Result<(), Box<dyn std::error::Error>> {
    use plumbline_report::{Batch, Format, Reporter, Subject};

    let validator = plumbline::compile_json(r#"{"type": "integer"}"#)?;
    let reporter = Reporter::new(Format::Github);

    let mut batch = Batch::default();
    for (line, index) in ["7", "true"].into_iter().zip(0..) {
        let subject = Subject::new("counts.jsonl").index(index).line(index + 1, line.as_bytes());
        reporter.render(&mut batch, subject, &validator.validate_json(line));
    }

    let mut report = Vec::new();
    let mut writer = reporter.writer(&mut report);
    writer.write(&batch)?;
    assert_eq!(writer.finish()?.to_string(), "2 documents: 1 valid, 1 invalid");
    assert!(report.starts_with(b"::error file=counts.jsonl,line=2,col=1,"));
    Ok(())
}

#[test]
fn report_reporter() {
    use plumbline::{Place, json::Position};
    use plumbline_report::{Diagnostic, Format, Reporter, Source, Subject};

    let subject = Subject::new("pet.json").source(Source::Text(br#"{"tpye": "object"}"#));
    let warning = Diagnostic::warning("unknown keyword").rule("typo").place(Place::at(Position::new(1, 2)));
    let text = Reporter::new(Format::Text).diagnose(subject, &[warning]);
    assert!(text.starts_with("warning[typo]: unknown keyword\n --> pet.json:1:2\n"));
}

#[test]
fn sqlite_connection() -> Result<(), rusqlite::Error> {
    let connection = rusqlite::Connection::open_in_memory()?;
    plumbline_sqlite::register(&connection)?;

    connection.execute_batch(
        r#"
    CREATE TABLE pets (pet TEXT CHECK (json_schema_assert('{"required": ["name"]}', pet)))
"#,
    )?;
    let refusal = connection.execute("INSERT INTO pets VALUES ('{}')", []).unwrap_err();
    assert!(refusal.to_string().contains("missing required property `name`"));
    Ok(())
}
