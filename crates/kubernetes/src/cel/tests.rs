use plumbline_core::{Limit, Limits, Options, SchemaError, ValidationError, Validator, Vocabulary};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use super::{Validations, unrunnable};

fn options() -> Options {
    let vocabulary = Vocabulary::new("urn:test:rules").keyword("x-kubernetes-validations", Validations);
    Options::new(plumbline_draft4::dialect().extend("urn:test").vocabulary(vocabulary).assert_formats(true).build())
}

fn with_rules(mut schema: Value, rules: Value) -> Value {
    schema["x-kubernetes-validations"] = rules;
    schema
}

fn compile(schema: &Value, rule: &str) -> Validator {
    let mut limits = Limits::default();
    limits.expression_steps = 1_000_000;
    options().limits(limits).compile(&with_rules(schema.clone(), json!([{"rule": rule}]))).unwrap()
}

/// Each error's location and message, or why there is no verdict.
fn outcome(validator: &Validator, value: &Value) -> Result<Vec<String>, Limit> {
    match validator.validate_json(value.to_string()) {
        Ok(()) => Ok(Vec::new()),
        Err(ValidationError::Invalid(invalid)) => {
            Ok(invalid.errors().iter().map(|it| format!("{}: {}", it.instance_location(), it.message())).collect())
        }
        Err(ValidationError::Undecided(limit)) => Err(limit),
        Err(other) => panic!("{other}"),
    }
}

fn obstacles(validator: &Validator) -> Vec<String> {
    unrunnable(validator.schema()).into_iter().map(|(_, reason)| reason).collect()
}

/// Asserts that each line is a rule that is true, and whose negation is false.
fn assert_true(schema: Value, value: Value, rules: &str) {
    for rule in rules.lines().map(str::trim).filter(|rule| !rule.is_empty()) {
        let (validator, negation) = (compile(&schema, rule), format!("!({rule})"));
        assert_eq!((obstacles(&validator), outcome(&validator, &value)), (vec![], Ok(vec![])), "{rule}");
        assert_eq!(outcome(&compile(&schema, &negation), &value), Ok(vec![format!(": failed rule: {negation}")]));
    }
}

#[test]
fn the_language_has_its_operators_and_macros() {
    let rules = r#"
        1 + 2 * 3 == 7 && 7 / 2 == 3 && -7 % 2 == -1 && 1u + 1u == 2u && 1.0 / 4.0 == 0.25
        1 < 1.5 && 2u > 1 && dyn(1) == 1.0 && 'a' < 'b' && false < true && null == null && dyn(1) != 'a'
        'a' + "b" == 'ab' && b'a' + b'b' == bytes('ab') && [1] + [2] == [1, 2] && size('é') == 1
        2 in [1, 2] && 'a' in {'a': 1} && {'a': 1, 'b': 2} == {'b': 2, 'a': 1} && {1: 'x'}[1] == 'x'
        (1 / 0 == 1 || true) && !(1 / 0 == 1 && false) && (true ? 1 : 1 / 0) == 1
        [0, 1].exists(x, 1 / x == 1) && ![0, 2].all(x, 1 / x == 1) && [].all(x, false)
        [1, 2].exists_one(x, x > 1) && ![2, 2].exists_one(x, x > 1) && {'a': 1}.all(k, k == 'a')
        [1, 2].map(x, x * 2) == [2, 4] && [1, 2].map(x, x > 1, -x) == [-2] && [1, 2].filter(x, x < 2) == [1]
        [1].all(x, [2].all(x, x == 2) && x == 1) && [1, 2].map(x, x > 1 ? [x] : []) == [[], [2]]
        [5, 6].all(i, v, v == i + 5) && {'a': 1}.exists(k, v, k == 'a' && v == 1) && [1].existsOne(i, v, i < v)
        [5, 6].transformList(i, v, i > 0, v) == [6] && {'a': 1}.transformMap(k, v, v + 1) == {'a': 2}
        {'a': 'b'}.transformMapEntry(k, v, {v: k}) == {'b': 'a'} && ['bb', 'a'].sortBy(x, x.size()) == ['a', 'bb']
        int('-3') == -3 && int(2.9) == 2 && uint(1) == 1u && double('1e3') == 1000.0 && bool('True')
        string(1.5) == '1.5' && string(1e6) == '1e+06' && string(true) == 'true' && string(b'a') == 'a'
        type(1) == int && type('') == string && type(null) == null_type && type(duration('1s')) == google.protobuf.Duration
        {'a': {'b': 1}}.?a.b.orValue(0) == 1 && {'a': {'b': 1}}.?x.b.orValue(0) == 0 && !{'a': {}}.?a.?b.hasValue()
        [1][?1].or([1][?0]).value() == 1 && optional.of(1).orValue(1 / 0) == 1 && has({'a': {'b': 1}}.?a.b)
        [?optional.none(), ?optional.of(1)] == [1] && {?'a': optional.ofNonZeroValue('')} == {}
        optional.of(1).optMap(x, x + 1) == optional.of(2) && !optional.of(1).optFlatMap(x, optional.none()).hasValue()
        [optional.of(1), optional.none()].unwrapOpt() == [1] && [1, 2].last().value() == 2 && ![].first().hasValue()
    "#;
    assert_true(json!({}), json!(0), rules);
}

#[test]
fn the_libraries_give_the_api_servers_results() {
    let rules = r#"
        'abc'.contains('b') && 'abc'.startsWith('a') && 'abc'.endsWith('c') && ' a '.trim().upperAscii() == 'A'
        'héllo'.charAt(1) == 'é' && 'héllo'.indexOf('l') == 2 && 'héllo'.lastIndexOf('l') == 3 && 'aba'.indexOf('a', 1) == 2
        'héllo'.substring(1, 3) == 'él' && 'ab'.substring(1) == 'b' && 'aB'.lowerAscii().reverse() == 'ba'
        'a,b,c'.split(',', 2) == ['a', 'b,c'] && 'ab'.split('') == ['a', 'b'] && 'abc'.split('', 2) == ['a', 'bc']
        ''.split(',') == [''] && ''.split('') == [] && 'a'.split(',', 0) == [] && ['a', 'b'].join('-') == 'a-b'
        'aaa'.replace('a', 'b', -1) == 'bbb' && 'aaa'.replace('a', 'b', 1) == 'baa' && strings.quote('a') == '"a"'
        '%s has %d, %.1f, %s'.format(['a', 2, 0.5, duration('1m')]) == 'a has 2, 0.5, 60s'
        [1, 2].isSorted() && [1, 2].sum() == 3 && [2, 1, 3].min() == 1 && [2, 3, 1].max() == 3 && [1, 2, 1].lastIndexOf(1) == 2
        [2, 1, 2].distinct().sort() == [1, 2] && [[1], [[2]]].flatten() == [1, [2]] && lists.range(3).slice(1, 3).reverse() == [2, 1]
        sets.contains([1, 2], [2]) && sets.equivalent([1, 1], [1]) && !sets.intersects([1], [2]) && [1].indexOf(2) == -1
        'a1b22'.find('[0-9]+') == '1' && 'a1b22'.findAll('\\d+') == ['1', '22'] && 'a1b2'.findAll('\\d', 1) == ['1']
        !'٣'.matches(r'\d') && !'é'.matches(r'[\w]') && 'é'.matches(r'^\p{L}\PL?$') && matches('a.', r'^\Qa.\E$') && 'A'.matches('(?i)' + 'a')
        '{a}'.matches('^{a}$') && 'aa'.matches('^a{2}$') && '[&-]'.matches(r'^[][&&\w-.]+$') && '<'.matches(r'\<') && 'B'.matches(r'[\x41-\x43]')
        'a'.matches('^[[:alpha:]]$') && ','.matches('[+--]') && !'a'.matches('[^a-]')
        isURL('https://a/b') && isURL('/b') && !isURL('a/b') && !isURL('') && !isURL('https://a b') && !isURL('https://a:b')
        url('https://a:443').getPort() == '443' && url('https://a').getEscapedPath() == '' && url('HTTP://localhost').getScheme() == 'http'
        url('https://u:p@[::1]:80/a b#c').getHostname() == '::1' && url('https://[::1]/a b#c').getEscapedPath() == '/a%20b'
        url('https://[::1]').getHost() == '[::1]' && url('/?a=1&a=x+y&b').getQuery() == {'a': ['1', 'x y'], 'b': ['']}
        isIP('::1') && !isIP('1.2.3') && ip('127.0.0.1').isLoopback() && ip('::1').family() == 6 && ip.isCanonical('::1')
        cidr('10.0.0.0/8').containsIP('10.1.1.1') && cidr('10.0.0.0/8').containsCIDR(cidr('10.1.0.0/16')) && !isCIDR('::1')
        string(cidr('10.0.0.1/8').masked()) == '10.0.0.0/8' && cidr('10.0.0.1/8').ip() == ip('10.0.0.1') && cidr('::/0').prefixLength() == 0
        quantity('1Gi').isGreaterThan(quantity('1G')) && quantity('500m').add(quantity('0.5')) == quantity('1') && sign(quantity('-1')) == -1
        quantity('2k').sub(1).asInteger() == 1999 && isQuantity('1e3') && !isQuantity('1 ') && !isQuantity('one')
        semver('1.2.3').isLessThan(semver('1.10.0')) && semver('v1.2', true).minor() == 2 && !isSemver('1.2') && isSemver('1.2', true)
        !format.dns1123Label().validate('a-b').hasValue() && format.named('uuid').value().validate('x').value().size() == 1
        !format.named('none').hasValue() && format.datetime().validate('2020-01-01T00:00:0éZ').hasValue()
        duration('1h30m') == duration('1.5h') && duration('-90s').getMinutes() == -1 && string(duration('1500ms')) == '1.5s'
        timestamp('2024-02-28T23:00:00Z') + duration('1h') == timestamp('2024-02-29T01:00:00+01:00')
        timestamp('2024-02-28T23:00:00Z').getDate('+02:00') == 29 && timestamp(0).getDayOfWeek() == 4 && int(timestamp(5)) == 5
        string(timestamp('2024-01-01T00:00:10.50Z')) == '2024-01-01T00:00:10.5Z' && timestamp(9) - timestamp(4) == duration('5s')
    "#;
    assert_true(json!({}), json!(0), rules);
}

#[test]
fn self_has_the_types_of_its_schema() {
    let string = |format| json!({"type": "string", "format": format});
    let list = |kind| json!({"type": "array", "items": {"type": "integer"}, "x-kubernetes-list-type": kind});
    let port = json!({"type": "object", "properties": {"name": {"type": "string"}, "port": {"type": "integer"}}});
    let ports = json!({"type": "array", "items": port, "x-kubernetes-list-type": "map", "x-kubernetes-list-map-keys": ["name"]});
    let schema = json!({"type": "object", "properties": {
        "ratio": {"type": "number"}, "count": {"type": "integer"}, "size": {"x-kubernetes-int-or-string": true},
        "at": string("date-time"), "on": string("date"), "ttl": string("duration"), "key": string("byte"),
        "namespace": {"type": "string"}, "x-y.z/__": {"type": "boolean"}, "gone": {"nullable": true},
        "labels": {"type": "object", "additionalProperties": {"type": "number"}},
        "set": list("set"), "atomic": list("atomic"), "ports": ports, "more": ports, "metadata": {"type": "object"},
    }});
    let value = json!({
        "apiVersion": "a/v1", "kind": "A", "metadata": {"generateName": "a-"}, "ratio": 1, "count": 1, "size": "5%",
        "at": "2024-01-01T12:00:00Z", "on": "2024-01-01", "ttl": "1 day 2h", "key": "aGk=", "namespace": "n",
        "x-y.z/__": true, "gone": null, "labels": {"a__dash__b": 1}, "set": [1, 2], "atomic": [1, 2],
        "ports": [{"name": "a", "port": 1}, {"name": "b", "port": 2}], "more": [{"name": "a", "port": 3}],
    });
    let rules = "
        self.ratio / 2.0 == 0.5 && self.count / 2 == 0 && type(self.size) == string
        self.at - self.on == duration('12h') && self.ttl == duration('26h') && self.key == b'hi'
        self.__namespace__ == 'n' && self.namespace == 'n' && self.x__dash__y__dot__z__slash____underscores__
        !has(self.gone) && has(self.count) && self.?gone.orValue(1) == 1
        self.labels.a__dash__b + 0.5 == 1.5 && self.labels.all(key, key == 'a__dash__b')
        self.set == [2, 1] && self.atomic != [2, 1] && self.set + [2, 3] == [3, 2, 1]
        (self.ports + self.more).map(it, it.port) == [3, 2] && self.ports == self.ports.reverse()
        self.apiVersion == 'a/v1' && self.kind == 'A' && self.metadata.name.size() == 7
    ";
    assert_true(schema, value, rules);
}

#[test]
fn a_failure_has_the_rules_message_and_path() {
    let schema = json!({"type": "object", "additionalProperties": {"type": "object", "additionalProperties": true}});
    let value = json!({"a": {"b.'c": "secret"}});
    let errors = |rule: &Value, masks| {
        let validator = options().mask_values(masks).compile(&with_rules(schema.clone(), json!([rule]))).unwrap();
        outcome(&validator, &value).unwrap()
    };
    let computed = |expression| json!({"rule": "false", "message": "plain", "messageExpression": expression});
    for (rule, expected, masked) in [
        (json!({"rule": " 1 >\n  2\n"}), ": failed rule: 1 > 2", None),
        (json!({"rule": "false", "message": "no", "fieldPath": r".a['b.\'c']"}), "/a/b.'c: no", None),
        (json!({"rule": "false", "message": "no", "fieldPath": ".a.absent.b"}), "/a: no", None),
        (computed(r#"'is ' + self.a["b.'c"]"#), ": is secret", Some(": plain")),
        (computed("self.absent"), ": plain", None),
        (computed("' '"), ": plain", None),
        (computed(r"'a\nb'"), ": plain", None),
        (computed("lists.range(6000).map(x, 'a').join()"), ": plain", None),
        (computed("unknown("), ": plain", None),
        (
            json!({"rule": r#"self[self.a["b.'c"]] == 1"#, "message": "no"}),
            ": no such key: secret evaluating rule: no",
            Some(": error evaluating rule: no"),
        ),
    ] {
        assert_eq!(errors(&rule, false), [expected]);
        assert_eq!(errors(&rule, true), [masked.unwrap_or(expected)]);
    }
}

#[test]
fn an_error_in_evaluating_fails_the_rule() {
    let schema = json!({"x-kubernetes-int-or-string": true});
    for (rule, cause) in [
        ("self.matches('a')", "no such overload of `matches` for (int, string)"),
        ("[1][1] == 1", "index out of bounds: 1"),
        ("9223372036854775807 + self > 0", "overflow"),
        ("self % 0 == 0", "modulus by zero"),
        ("duration('1d') > duration('0')", "invalid duration"),
        ("''.matches('(' + '')", "a regular expression does not parse"),
        ("quantity('') == quantity('1')", "quantity: empty quantity string"),
    ] {
        assert_eq!(outcome(&compile(&schema, rule), &json!(1)), Ok(vec![format!(": {cause} evaluating rule: {rule}")]));
    }
}

#[test]
fn only_an_optional_old_self_lets_a_transition_rule_run() {
    let rules = json!([
        {"rule": "self == oldSelf"},
        {"rule": "unknown(oldSelf)"},
        {"rule": "oldSelf.hasValue() || self > 1", "optionalOldSelf": true, "message": "optional"},
        {"rule": "'oldSelf' == ''", "message": "quoted"},
    ]);
    let validator = options().compile(&with_rules(json!({}), rules)).unwrap();
    assert_eq!(outcome(&validator, &json!(1)).unwrap(), [": optional", ": quoted"]);
    assert_eq!(outcome(&validator, &json!(null)), Ok(vec![]));
    assert!(obstacles(&validator).is_empty());
}

#[test]
fn a_blocking_error_is_the_only_one() {
    let schema = json!({"type": "object", "required": ["a"], "maxProperties": 2, "properties": {
        "a": {"type": "integer", "minimum": 0}, "b": {"type": "string", "enum": ["x"]},
        "c": {"type": "string", "maxLength": 1}, "d": {"type": "string", "format": "date-time"},
        "e": {"type": "array", "maxItems": 1, "items": {"type": "integer"}},
    }});
    let validator = compile(&schema, "false");
    for value in [
        json!([]),
        json!({}),
        json!({"a": "1"}),
        json!({"a": 1.5}),
        json!({"a": 1, "b": "y"}),
        json!({"a": 1, "c": "xy"}),
        json!({"a": 1, "d": "today"}),
        json!({"a": 1, "e": [1, 2]}),
        json!({"a": 1, "e": [null]}),
        json!({"a": 1, "b": "x", "c": "é"}),
    ] {
        let errors = outcome(&validator, &value).unwrap();
        assert!(matches!(&errors[..], [only] if !only.contains("rule")), "{value}: {errors:?}");
    }
    assert_eq!(outcome(&validator, &json!({"a": -1, "c": "é"})).unwrap().len(), 2);
}

#[test]
fn a_rule_that_cannot_be_run_is_named() {
    for (rule, reason) in [
        ("self.frob(1)", "the function `_.frob(_)` is not supported"),
        ("math.abs(self) > 0", "the function `math.abs(_)` is not supported"),
        ("size(self, 1) > 0", "the function `size(_, _)` is not supported"),
        ("other > 1", "`other` is not declared"),
        ("self >", "does not parse"),
        ("self.matches('(')", "a regular expression does not parse"),
        ("timestamp(0).getHours('Europe/Paris') > 1", "time zones"),
        ("Thing{a: 1} == self", "messages cannot be constructed"),
        ("99999999999999999999 > 1", "does not parse"),
        (&"1".repeat(20_000), "longer than"),
    ] {
        let validator = compile(&json!({}), rule);
        assert!(matches!(&obstacles(&validator)[..], [only] if only.contains(reason)), "{:?}", obstacles(&validator));
        assert_eq!(outcome(&validator, &json!(1)), Ok(vec![]));
    }
}

#[test]
fn a_rule_that_cannot_be_run_on_a_value_leaves_no_verdict() {
    let schema = json!({"type": "string"});
    for (rule, value) in [
        ("timestamp(0).getHours(self) == 1 || 1 / 0 == 1", "Europe/Paris"),
        ("self.sum() == 1", ""),
        ("quantity(self).isLessThan(quantity('1n'))", "1e40"),
        ("quantity(self).isLessThan(quantity('1E'))", "1e-40"),
        ("isQuantity(self)", "10e2147483647"),
        ("self.format([1.0]) == ''", "%.99999f"),
    ] {
        let outcome = outcome(&compile(&schema, rule), &json!(value));
        assert!(matches!(&outcome, Err(Limit::Unsupported(why)) if why.contains(rule)), "{rule}: {outcome:?}");
    }
    let resource = json!({"kind": "A", "metadata": {"name": "a"}});
    let outcome = outcome(&compile(&json!({"type": "object"}), "self.metadata.name.sum() == 1"), &resource);
    assert!(matches!(outcome, Err(Limit::Unsupported(_))), "{outcome:?}");
}

#[test]
fn a_costly_rule_leaves_no_verdict() {
    let doubled = |start, step: &str| format!("[{start}]{}.size() > 0", format!(".map(x, {step})").repeat(60));
    for rule in [
        "self.all(a, self.all(b, self.all(c, true))) || true".to_owned(),
        "lists.range(9223372036854775807).size() > 0".to_owned(),
        "!self.join().matches('(a{50}b?){50}c')".to_owned(),
        "self.join().replace('a', self.join()) != ''".to_owned(),
        "self.all(a, self.all(b, a.matches(b)))".to_owned(),
        "lists.range(9000).distinct().size() > 0".to_owned(),
        doubled("'a'", "x + x"),
        doubled("[1]", "x + x"),
        doubled("1", "[x, x]").replace(".size() > 0", ".all(x, x == x)"),
        doubled("1", "[x, x]").replace(".size()", ".flatten(99).size()"),
        format!("'%s'.format({}", doubled("1", "[x, x]").replace(".size() > 0", ") != ''")),
    ] {
        let outcome = outcome(&compile(&json!({}), &rule), &json!(vec!["a".repeat(100); 200]));
        assert_eq!(outcome, Err(Limit::ExpressionSteps(1_000_000)), "{rule}");
    }
}

#[test]
fn deep_rules_and_values_do_not_overflow_the_stack() {
    let shapes =
        [("(", ")"), ("[", "]"), ("", "+1"), ("", ".a"), ("", ".size()"), ("!-", ""), ("a?b:", ""), ("size(", ")")];
    for (before, after) in shapes {
        for bytes in [90, 500, 16_000] {
            let count = bytes / (before.len() + after.len());
            let count = if after == ".size()" { count.min(500) } else { count };
            let validator = compile(&json!({}), &format!("{}self{} == 0", before.repeat(count), after.repeat(count)));
            let is_named = !obstacles(&validator).is_empty();
            assert!(is_named != (outcome(&validator, &json!(1)) != Ok(vec![])), "{before}{after} {bytes}");
        }
    }
    let deep = (0..300).fold(json!(1), |inner, _| json!([inner]));
    assert_eq!(outcome(&compile(&json!({}), "self.size() == 1"), &deep), Ok(vec![]));
    assert!(matches!(outcome(&compile(&json!({}), "self == self"), &deep), Err(Limit::Unsupported(_))));
}

#[test]
fn a_malformed_entry_is_an_error_in_the_schema() {
    let error = |rules| options().compile(&with_rules(json!({}), rules)).err().as_ref().map(SchemaError::to_string);
    for (rules, problem) in [
        (json!({}), "an array"),
        (json!(["true"]), "with a `rule`"),
        (json!([{"rule": "true", "message": 1}]), "`message`"),
        (json!([{"rule": "true", "fieldPath": ".a[0]"}]), "`fieldPath`"),
    ] {
        assert!(error(rules).is_some_and(|error| error.contains(problem)), "{problem}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn no_rule_panics(rule in r#"(self|[-!+?:.,'"`\\(){}\[\]é0-9ubrex ]|\.all\(|has\(|''')+"#) {
        if !rule.trim().is_empty() {
            _ = outcome(&compile(&json!({}), &rule), &json!({"e": [1]}));
        }
    }

    #[test]
    fn no_string_panics_a_function(text in r"([-+.:/%?#@\\\[\]{}^é0-9eEnmsxpQZ]|http://|2024-01-01T|[0-9]{12}){0,9}") {
        let calls = [
            "quantity(self).add(quantity('1n')).isLessThan(quantity('9E'))", "url(self).getQuery() == {}",
            "self.matches(self)", "duration(self) == duration('0')", "timestamp(self).getHours(self) == 0",
            "timestamp(0).getHours(self) == 0", "format.datetime().validate(self).hasValue()", "isCIDR(self)",
            "isSemver(self, true)", "self.format([1.0, 1]) == ''",
        ];
        let rule = calls.map(|call| format!("({call}) && false")).join(" || ");
        let outcome = outcome(&compile(&json!({"type": "string"}), &rule), &json!(text));
        prop_assert_eq!(outcome.map(|errors| errors.len()), Ok(1));
    }
}
