use fastrand::Rng;
use plumbline::Draft;
use serde_json::{Map, Value, json};

use crate::value::{NAMES, number, pick, value};

const TYPES: &[&str] = &["null", "boolean", "integer", "number", "string", "array", "object", "array", "object"];
const PATTERNS: &[&str] = &["^a", "b$", "^[a-c]$", "\\d", "^$", "k.*d", "^(a|b)+$", "^.{2,}$", "."];
const DEFINITIONS: usize = 3;

/// A schema that is valid in this draft, and has no reference loop that consumes no input.
pub fn schema(random: &mut Rng, draft: Draft) -> Value {
    let is_dynamic = draft >= Draft::Draft2019 && random.u8(..4) == 0;
    let mut generator = Generator { random, draft, is_dynamic };
    let mut root = generator.keywords(3, Reach::From(0));
    let definitions: Map<_, _> =
        (0..DEFINITIONS).map(|index| (format!("d{index}"), generator.definition(index))).collect();
    root.insert(generator.definitions_keyword().into(), definitions.into());
    root.insert("$schema".into(), draft.uri().into());
    if is_dynamic {
        generator.make_resource(&mut root, "root");
    }
    root.into()
}

/// What a subschema may refer to without closing a loop.
#[derive(Clone, Copy)]
enum Reach {
    /// The definitions from this one on.
    From(usize),
    /// Anything, since it applies to a child.
    Anywhere,
}

struct Generator<'r> {
    random: &'r mut Rng,
    draft: Draft,
    /// Whether the root and the definitions are resources, some with a dynamic anchor.
    is_dynamic: bool,
}

impl Generator<'_> {
    fn definitions_keyword(&self) -> &'static str {
        if self.draft >= Draft::Draft2019 { "$defs" } else { "definitions" }
    }

    fn definition(&mut self, index: usize) -> Value {
        let mut keywords = self.keywords(2, Reach::From(index + 1));
        if self.is_dynamic {
            self.make_resource(&mut keywords, &format!("d{index}"));
        }
        keywords.into()
    }

    fn make_resource(&mut self, keywords: &mut Map<String, Value>, name: &str) {
        keywords.insert("$id".into(), format!("https://example.com/{name}").into());
        match self.draft {
            _ if self.random.u8(..3) == 0 => keywords.insert("$anchor".into(), "node".into()),
            Draft::Draft2019 => keywords.insert("$recursiveAnchor".into(), true.into()),
            _ => keywords.insert("$dynamicAnchor".into(), "node".into()),
        };
    }

    fn subschema(&mut self, depth: u32, reach: Reach) -> Value {
        if self.draft >= Draft::Draft6 && self.random.u8(..10) == 0 {
            return self.random.bool().into();
        }
        self.keywords(depth.saturating_sub(1), reach).into()
    }

    fn child(&mut self, depth: u32) -> Value {
        self.subschema(depth, Reach::Anywhere)
    }

    fn child_or_false(&mut self, depth: u32) -> Value {
        if self.random.bool() { false.into() } else { self.child(depth) }
    }

    fn several<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.random.usize(1..4)).map(|_| make(self)).collect()
    }

    fn by_name(&mut self, names: &[&str], mut make: impl FnMut(&mut Self) -> Value) -> Value {
        self.several(|this| (pick(this.random, names), make(this))).into_iter().collect()
    }

    fn distinct(&mut self, choices: &[&str]) -> Value {
        let mut chosen = self.several(|this| pick(this.random, choices));
        chosen.sort_unstable();
        chosen.dedup();
        chosen.into()
    }

    fn keywords(&mut self, depth: u32, reach: Reach) -> Map<String, Value> {
        let mut keywords = Map::new();
        for _ in 0..self.random.usize(1..=1 + depth as usize) {
            let added = match self.random.u8(..8) {
                0 => self.reference(reach),
                1 | 2 if depth > 0 => self.in_place(depth, reach),
                3..=5 if depth > 0 => self.of_children(depth),
                _ => self.assertion(),
            };
            keywords.extend(added.as_object().cloned().unwrap_or_default());
        }
        keywords
    }

    fn reference(&mut self, reach: Reach) -> Value {
        let first = match reach {
            Reach::From(DEFINITIONS..) => return self.assertion(),
            Reach::From(first) => first,
            Reach::Anywhere if self.random.bool() => 0,
            Reach::Anywhere if !self.is_dynamic => return json!({"$ref": "#"}),
            Reach::Anywhere if self.draft == Draft::Draft2019 => return json!({"$recursiveRef": "#"}),
            Reach::Anywhere => return json!({"$dynamicRef": "#node"}),
        };
        let folder = if self.is_dynamic { String::new() } else { format!("#/{}/", self.definitions_keyword()) };
        json!({"$ref": format!("{folder}d{}", self.random.usize(first..DEFINITIONS))})
    }

    fn assertion(&mut self) -> Value {
        let is_old = self.draft == Draft::Draft4;
        let random = &mut *self.random;
        match random.u8(..12) {
            0 | 1 => json!({"type": pick(random, TYPES)}),
            2 => json!({"type": self.distinct(TYPES)}),
            3 | 4 => self.constants(2),
            5 => json!({pick(random, &["minimum", "maximum"]): number(random)}),
            6 if is_old => json!({"maximum": number(random), "exclusiveMaximum": random.bool()}),
            6 => json!({pick(random, &["exclusiveMinimum", "exclusiveMaximum"]): number(random)}),
            7 if random.bool() => json!({"multipleOf": pick(random, &[0.25, 0.5, 1.0, 2.0, 3.0])}),
            7 => json!({"pattern": pick(random, PATTERNS)}),
            8 | 9 => {
                let sizes = ["minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties"];
                json!({pick(random, &sizes): random.u8(..4)})
            }
            10 => json!({"uniqueItems": random.u8(..5) != 0}),
            _ => json!({"required": self.distinct(NAMES)}),
        }
    }

    fn constants(&mut self, most_depth: u32) -> Value {
        let depth = self.random.u32(..=most_depth);
        if self.draft >= Draft::Draft6 && self.random.bool() {
            return json!({"const": value(self.random, depth)});
        }
        // Draft 4 wants them distinct, which values of different types surely are.
        let mut values = self.several(|this| value(this.random, depth));
        let mut types = std::collections::HashSet::new();
        values.retain(|value| types.insert(std::mem::discriminant(value)));
        json!({"enum": values})
    }

    fn in_place(&mut self, depth: u32, reach: Reach) -> Value {
        let has_conditions = self.draft >= Draft::Draft7;
        let applicator = pick(self.random, &["allOf", "anyOf", "oneOf"]);
        let dependencies = |new| if self.draft >= Draft::Draft2019 { new } else { "dependencies" };
        let (of_names, of_schemas) = (dependencies("dependentRequired"), dependencies("dependentSchemas"));
        match self.random.u8(..11) {
            0 => json!({"not": self.subschema(depth, reach)}),
            1 => json!({of_names: self.by_name(NAMES, |this| this.distinct(NAMES))}),
            2 => json!({of_schemas: self.by_name(NAMES, |this| this.subschema(depth, reach))}),
            3 if has_conditions => {
                let condition = if self.random.bool() { self.tagged(1, reach) } else { self.subschema(depth, reach) };
                let mut keywords = json!({"if": condition});
                for branch in pick(self.random, &[&["then", "else"][..], &["then"], &["else"], &[]]) {
                    keywords[branch] = self.subschema(depth, reach);
                }
                keywords
            }
            4 if has_conditions => {
                json!({"allOf": self.several(|this| json!({"if": this.tagged(1, reach), "then": this.subschema(depth, reach)}))})
            }
            5 | 6 => json!({applicator: self.several(|this| this.tagged(depth, reach))}),
            7 => json!({applicator: self.several(|this| this.constants(0))}),
            _ => json!({applicator: self.several(|this| this.subschema(depth, reach))}),
        }
    }

    /// A subschema that one member tells from its siblings, as jump tables like it.
    fn tagged(&mut self, depth: u32, reach: Reach) -> Value {
        let mut schema = if self.random.bool() { json!({}) } else { self.keywords(depth - 1, reach).into() };
        let constants = self.constants(0);
        schema["properties"]["kind"] = if self.random.u8(..5) == 0 { json!({"not": constants}) } else { constants };
        if self.random.bool() {
            schema["required"] = json!(["kind"]);
        }
        schema
    }

    fn of_children(&mut self, depth: u32) -> Value {
        let draft = self.draft;
        let (tuple, rest) =
            if draft == Draft::Draft2020 { ("prefixItems", "items") } else { ("items", "additionalItems") };
        match self.random.u8(..14) {
            0 | 1 => json!({"items": self.child(depth)}),
            2 => json!({tuple: self.several(|this| this.child(depth))}),
            3 => json!({tuple: self.several(|this| this.child(depth)), rest: self.child_or_false(depth)}),
            4 => json!({"additionalProperties": self.child_or_false(depth)}),
            5 => json!({"patternProperties": self.by_name(PATTERNS, |this| this.child(depth))}),
            6 if draft >= Draft::Draft6 => json!({"propertyNames": self.child(depth)}),
            7 if draft >= Draft::Draft6 => json!({"contains": self.child(depth)}),
            8 if draft >= Draft::Draft2019 => {
                json!({"contains": self.child(depth), pick(self.random, &["minContains", "maxContains"]): self.random.u8(..3)})
            }
            9 | 10 if draft >= Draft::Draft2019 => json!({"unevaluatedProperties": self.child_or_false(depth)}),
            11 if draft >= Draft::Draft2019 => json!({"unevaluatedItems": self.child_or_false(depth)}),
            _ => json!({"properties": self.by_name(NAMES, |this| this.child(depth))}),
        }
    }
}
