//! Lets a discriminator choose what is recorded of alternatives that all fail.

use std::sync::Arc;

use plumbline_json::Shape;

use super::Frame;
use crate::assertion::Segment;
use crate::error_kind::ErrorKind;
use crate::evaluate::{Evaluator, Sink};
use crate::program::{Check, Rules};
use crate::schema_id::SchemaId;
use crate::text::{MOST_LISTED, Phrase, Quoted, list};
use crate::value::Instance;

pub(super) enum Meant {
    /// The check, with only the alternative that the tag names.
    Only(Check),
    /// The tag names none, and that is recorded as the failure.
    Nothing,
}

impl Frame<'_, '_> {
    /// `None` if the alternatives are to be recorded as usual.
    #[cold]
    pub(super) fn discriminate(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        owner: SchemaId,
        check: &Check,
        value: impl Instance,
    ) -> Option<Meant> {
        let (Check::Any(branches) | Check::One(branches)) = check else { return None };
        let rules = &evaluator.program.rules;
        let discriminator = rules.discriminators.get(&rules.location(owner).at(self.key?))?;
        let is_wanted = value.shape() == Shape::Object && self.recorder.is_of_errors();
        if !is_wanted || branches.iter().any(|&branch| evaluator.holds(branch, value)) {
            return None;
        }
        let member = value.get(&discriminator.member);
        let tag = member.as_ref().and_then(Instance::as_str);
        if let Some(position) =
            tag.and_then(|tag| discriminator.positions.get(tag.as_bytes()).copied()).or(discriminator.otherwise)
        {
            let only = Arc::from([*branches.get(position)?]);
            return Some(Meant::Only(if matches!(check, Check::Any(_)) { Check::Any(only) } else { Check::One(only) }));
        }

        // Alternatives that have no name, or that list their own tags, know better than their names do.
        let named = || discriminator.positions.iter().filter(|(_, position)| **position < branches.len());
        let is_named = |position| named().any(|(_, named)| *named == position);
        let lists_tags = |&branch: &SchemaId| has_constants_for(rules, branch, &discriminator.member);
        if tag.is_none() || !(0..branches.len().min(MOST_SEARCHED)).all(is_named) || branches.iter().any(lists_tags) {
            return None;
        }
        let tags = list(named().map(|(tag, _)| Quoted(tag)), "or", MOST_LISTED).into_string();
        let message = format!("this names none of the alternatives; expected {tags}");
        self.fail_at(evaluator, value, &[Segment::Member(&discriminator.member)], ErrorKind::Custom { message });
        Some(Meant::Nothing)
    }
}

const MOST_SEARCHED: usize = 64;

/// Whether a subschema, or one that it always applies, confines a member to some constants.
fn has_constants_for(rules: &Rules, schema: SchemaId, member: &str) -> bool {
    let mut pending = vec![schema];
    for _ in 0..MOST_SEARCHED {
        let Some(schema) = pending.pop() else { return false };
        for check in rules.checks_of(schema) {
            match check {
                Check::Members(members) => {
                    let own = members.named.get(member.as_bytes()).and_then(|named| named.schema);
                    if own.is_some_and(|own| rules.constants(own).is_some()) {
                        return true;
                    }
                }
                Check::Reference(_) | Check::All(_) => check.for_each_in_place(|part| pending.push(part)),
                _ => {}
            }
        }
    }
    true
}
