//! Migrations that are broken on purpose, to show that the verification catches them.

use super::{Migration, Migrator, rewrites};
use crate::{Refusal, Source};

impl Migrator {
    /// Runs the migration once without each rewrite that it needs, and names the one left out.
    #[doc(hidden)]
    pub fn run_broken(&self, sources: &[Source]) -> Vec<(&'static str, Result<Migration, Refusal>)> {
        let Ok(before) = self.import(sources) else { return Vec::new() };
        let mut sound = self.start(&before);
        let needed = rewrites::ALL.iter().filter(|(_, rewrite)| {
            let notes = sound.notes.len();
            rewrite(&mut sound);
            sound.notes.len() > notes
        });
        let without = |omitted| {
            let mut broken = self.start(&before);
            rewrites::ALL.iter().filter(|(name, _)| *name != omitted).for_each(|(_, rewrite)| rewrite(&mut broken));
            self.finish(sources, &before, broken)
        };
        needed.map(|&(name, _)| (name, without(name))).collect()
    }
}

#[cfg(test)]
mod tests {
    use plumbline::Draft::{Draft7, Draft2020};
    use serde_json::json;

    use crate::{Migrator, Source, Syntax};

    #[test]
    fn a_broken_rewrite_is_caught_however_deep_it_lies() {
        let leaf = json!({"$ref": "#/definitions/text", "maxLength": 7});
        let mut schema = (0..30).fold(leaf, |inner, level| json!({"properties": {format!("p{level}"): inner}}));
        schema["definitions"] = json!({"text": {"type": "string"}});
        let source = Source::parse("a.json", &schema.to_string(), Syntax::Json).unwrap();
        let outcomes = Migrator::new(Draft2020, &plumbline::options().draft(Draft7)).run_broken(&[source]);
        let (_, result) = outcomes.into_iter().find(|(rewrite, _)| *rewrite == "dormant keywords").unwrap();
        let reason = &result.unwrap_err().reasons[0];
        assert!(reason.pointer.ends_with("/p0") && reason.message.contains("would reject: \""), "{reason}");
    }
}
