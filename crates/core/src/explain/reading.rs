//! What the schema says, as far as explanations ask. Every search is bounded, since each error may ask.

use plumbline_json::Shape;
use smallvec::SmallVec;

use crate::key_table::KeyTable;
use crate::program::{Check, Members, Program, Rules};
use crate::schema_id::SchemaId;
use crate::value::JsonType;

const MOST_SCHEMAS: usize = 256;

pub(super) type Checks<'a> = SmallVec<[&'a Check; 16]>;

/// The checks of a schema and of all that it may apply to the same value, but for `if` and `not`, which only ask.
pub(super) fn checks_in_place(rules: &Rules, schema: SchemaId) -> Checks<'_> {
    let (mut checks, mut next) = (Checks::from_iter(rules.assertions_of(schema).iter().map(|rule| &rule.check)), 0);
    let mut seen = SmallVec::<[_; 16]>::new();
    while let Some(&check) = checks.get(next).filter(|_| seen.len() < MOST_SCHEMAS) {
        next += 1;
        check.for_each_in_place(|applied| {
            let only_asks = match check {
                Check::Conditional(conditional) => applied == conditional.condition,
                _ => matches!(check, Check::Not(_)),
            };
            if !only_asks && seen.len() < MOST_SCHEMAS && !seen.contains(&applied) {
                seen.push(applied);
                checks.extend(rules.assertions_of(applied).iter().map(|rule| &rule.check));
            }
        });
    }
    checks
}

pub(super) fn members<'a>(checks: &[&'a Check]) -> impl Iterator<Item = &'a Members> + Clone {
    checks.iter().filter_map(|check| if let Check::Members(members) = check { Some(&**members) } else { None })
}

/// The subschemas that the checks have for any item of an array.
pub(super) fn items<'a>(checks: &'a [&Check]) -> impl Iterator<Item = SchemaId> + use<'a> {
    checks.iter().filter_map(|check| if let Check::Items(items) = check { items.rest } else { None })
}

/// Whether some of the checks declare a member of this name, which a value of this type might satisfy.
pub(super) fn has_place_for(rules: &Rules, checks: &[&Check], name: &str, found: JsonType) -> bool {
    let mut declared = members(checks).filter_map(|members| members.named.get(name.as_bytes())?.schema);
    declared.any(|schema| may_accept(rules, schema, found))
}

/// Whether any subschema at all declares this name or has a subschema for it. For a misspelt name, none does.
pub(super) fn is_named_anywhere(rules: &Rules, name: &str) -> bool {
    let gather = || {
        let mut names = KeyTable::default();
        for rule in &rules.rules {
            let Check::Members(members) = &rule.check else { continue };
            for (name, _) in members.named.iter().filter(|(_, named)| named.declared || named.schema.is_some()) {
                names.entry(name, || ());
            }
        }
        names
    };
    rules.memo.property_names.get_or_init(gather).get(name.as_bytes()).is_some()
}

/// Whether nothing plain in a schema rules out a type.
pub(super) fn may_accept(rules: &Rules, schema: SchemaId, found: JsonType) -> bool {
    rules.through_references(schema).flat_map(|schema| rules.checks_of(schema)).all(|check| match check {
        Check::Type(check) => found.shapes().iter().any(|shape| check.shapes.contains(shape)),
        Check::Const(values) | Check::Enum(values) => values.shapes.includes(found.shapes()),
        other => !matches!(other, Check::Never),
    })
}

/// The one check of a schema, or of what it only refers to. `type` does not count beside another.
pub(super) fn main_check(rules: &Rules, schema: SchemaId) -> Option<&Check> {
    let of_one = |schema| {
        let mut all = rules.assertions_of(schema).iter().map(|rule| &rule.check);
        let mut others = all.clone().filter(|check| !matches!(check, Check::Type(_)));
        others.next().or(all.next_back()).filter(|_| others.next().is_none())
    };
    let only_passes_on =
        |check: &Check| matches!(check, Check::Reference(_)) || matches!(check, Check::All(parts) if parts.len() == 1);
    rules.through_references(schema).map_while(of_one).find(|check| !only_passes_on(check))
}

/// A subschema's check on members, if it requires some names and asks for nothing else.
pub(super) fn only_required(rules: &Rules, schema: SchemaId) -> Option<&Members> {
    let Check::Members(members) = main_check(rules, schema)? else { return None };
    let tests_nothing = |schema| rules.is_trivial(schema);
    let is_plain = || members.named.iter().all(|(_, named)| named.schema.is_none_or(tests_nothing));
    (members.required > 0 && members.is_open() && is_plain()).then_some(members)
}

/// What a schema's author calls an alternative: its title, or else the name of the definition that it refers to.
pub(super) fn name_of(program: &Program, alternative: SchemaId) -> Option<String> {
    let next = |&schema: &SchemaId| {
        program
            .rules
            .checks_of(schema)
            .find_map(|check| if let Check::Reference(target) = check { Some(*target) } else { None })
    };
    let mut chain = std::iter::successors(Some(alternative), next).take(3);
    let title =
        chain.find_map(|schema| program.source_of(schema).get("title").filter(|it| it.shape() == Shape::String));
    let key = || {
        let location = program.rules.location(next(&alternative)?);
        let source = program.library.source(location);
        source.parent(location.node).and_then(|_| source.key_of(location.node))
    };
    title.or_else(key)?.as_str().filter(|name| !name.is_empty()).map(str::to_owned)
}
