//! Makes instances that lie near a schema's constraints, on both sides of them.
//!
//! It reads every keyword of every draft, in force or not, since one that a rewrite wakes by mistake
//! is just what it must find. It does not know which instances are valid, and need not.

use fastrand::Rng;
use plumbline::JsonType;

use super::pattern::Patterns;
use super::{examples, scalars};
use crate::keywords;
use crate::model::{Anchors, Model};
use crate::tree::{Id, Tree, quoted};

/// The values in one instance, and the levels of it, beyond which it is finished off with anything.
const MOST_VALUES: usize = 60;
const DEEPEST: usize = 6;
/// The subschemas that one value is modelled on.
const MOST_FACETS: usize = 24;
const LONGEST_ARRAY: u64 = 40;

pub(super) struct Generator<'a> {
    pub(super) model: &'a Model,
    pub(super) tree: &'a Tree,
    anchors: &'a Anchors,
    pub(super) random: Rng,
    pub(super) patterns: Patterns,
    /// Whether whole numbers must be written as integers.
    pub(super) respells: bool,
    /// One choice in this many is a deliberate mistake.
    choices_per_mistake: usize,
    values_left: usize,
}

impl<'a> Generator<'a> {
    pub(super) fn new(model: &'a Model, anchors: &'a Anchors, respells: bool) -> Self {
        let (random, patterns) = (Rng::with_seed(0x706c_756d_626c_696e), Patterns::default());
        Self { model, tree: &model.tree, anchors, random, patterns, respells, choices_per_mistake: 1, values_left: 0 }
    }

    /// An instance, as JSON text.
    pub(super) fn instance(&mut self, schema: Id) -> String {
        // One mistake hides any other, so many instances should have hardly any.
        self.choices_per_mistake = [3, 6, 12, 60][self.random.usize(..4)];
        self.values_left = MOST_VALUES;
        self.value(&[schema], 0)
    }

    pub(super) fn errs(&mut self) -> bool {
        self.random.usize(..self.choices_per_mistake) == 0
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| choices[self.random.usize(..choices.len())])
    }

    fn pick_child(&mut self, container: Id) -> Option<(&'a str, Id)> {
        let children = self.tree.children(container);
        let child = children.get(self.random.usize(..children.len().max(1)))?;
        Some((&child.name, child.value))
    }

    /// The values that the facets have for any of some keywords.
    pub(super) fn all(&self, facets: &[Id], keywords: &[&str]) -> Vec<Id> {
        let members = facets.iter().flat_map(|&facet| self.tree.members(facet));
        members.filter(|(keyword, _)| keywords.contains(keyword)).map(|(_, value)| value).collect()
    }

    /// A count at one of the bounds that some keywords set, or next to it.
    pub(super) fn near_count(&mut self, facets: &[Id], keywords: &[&str]) -> Option<u64> {
        let tree = self.tree;
        let bounds = facets.iter().flat_map(|&facet| keywords.iter().filter_map(move |it| tree.get_count(facet, it)));
        let bounds: Vec<_> = bounds.collect();
        let bound = self.pick(&bounds)?;
        Some(bound.saturating_add_signed([0, 0, 1, -1][self.random.usize(..4)]))
    }

    /// The schemas, with one random way through those that they apply to the same value.
    fn facets(&mut self, schemas: &[Id]) -> Vec<Id> {
        let (mut facets, mut next) = (schemas.to_vec(), 0);
        while let Some(&facet) = facets.get(next).filter(|_| facets.len() < MOST_FACETS) {
            next += 1;
            for (keyword, value) in self.tree.members(facet) {
                match keyword {
                    "$ref" => facets.extend(self.model.target(value)),
                    "$dynamicRef" | "$recursiveRef" => {
                        facets.extend(self.pick(&self.anchors.candidates(self.model, value)))
                    }
                    "allOf" if self.tree.children(value).len() <= 4 => facets.extend(self.tree.values(value)),
                    "allOf" => facets.extend((0..4).filter_map(|_| Some(self.pick_child(value)?.1))),
                    "anyOf" | "oneOf" | "dependentSchemas" | "dependencies" => {
                        let count = 1 + usize::from(self.random.usize(..4) == 0);
                        facets.extend((0..count).filter_map(|_| Some(self.pick_child(value)?.1)));
                    }
                    "if" | "then" | "else" | "not" if self.random.bool() => facets.push(value),
                    _ => {}
                }
            }
        }
        facets
    }

    fn value(&mut self, schemas: &[Id], depth: usize) -> String {
        self.values_left = self.values_left.saturating_sub(1);
        let facets = self.facets(schemas);
        if let Some(literal) = self.literal(&facets) {
            return scalars::spell(self.tree, literal, self.respells);
        }
        let has_room = depth < DEEPEST && self.values_left > 0;
        match self.json_type(&facets) {
            JsonType::Object if has_room => self.object(&facets, depth + 1),
            JsonType::Array if has_room => self.array(&facets, depth + 1),
            JsonType::Object => "{}".to_owned(),
            JsonType::Array => "[]".to_owned(),
            JsonType::String => quoted(&self.string(&facets)),
            JsonType::Number => self.number(&facets, true),
            JsonType::Integer => self.number(&facets, false),
            JsonType::Boolean => self.random.bool().to_string(),
            _ => "null".to_owned(),
        }
    }

    /// A value that one of the facets spells out.
    fn literal(&mut self, facets: &[Id]) -> Option<Id> {
        let mut literals = self.all(facets, &["const"]);
        literals.extend(self.all(facets, &["enum"]).into_iter().filter_map(|list| Some(self.pick_child(list)?.1)));
        if self.random.usize(..4) == 0 {
            literals.extend(facets.iter().flat_map(|&facet| examples(self.tree, facet).take(8)));
        }
        self.pick(&literals).filter(|_| !self.errs())
    }

    fn json_type(&mut self, facets: &[Id]) -> JsonType {
        use JsonType::{Array, Boolean, Integer, Null, Number, Object, String};
        let named = self.all(facets, &["type"]).into_iter().flat_map(|types| self.tree.strings(types));
        let mut types: Vec<_> = named.filter_map(JsonType::from_name).collect();
        if types.is_empty() || self.errs() {
            let keywords = facets.iter().flat_map(|&facet| self.tree.members(facet));
            types.extend(keywords.filter_map(|(keyword, _)| keywords::facts(keyword).subject));
        }
        let any = [Null, Boolean, Integer, Integer, Number, String, String, Array, Object];
        self.pick(&types).filter(|_| !self.errs()).or_else(|| self.pick(&any)).unwrap_or(Null)
    }

    fn array(&mut self, facets: &[Id], depth: usize) -> String {
        let (tuples, rest): (Vec<_>, Vec<_>) = self
            .all(facets, &["prefixItems", "items", "additionalItems", "unevaluatedItems"])
            .into_iter()
            .partition(|&value| self.tree.is_array(value));
        let contains = self.all(facets, &["contains"]);
        let longest = tuples.iter().map(|&tuple| self.tree.children(tuple).len() as u64).max().unwrap_or(0);
        let bound = self.near_count(facets, &["minItems", "maxItems", "minContains", "maxContains"]);
        let free = self.random.u64(..longest + 3);
        let length = bound.filter(|_| self.random.usize(..3) > 0).unwrap_or(free).min(LONGEST_ARRAY);

        let mut items: Vec<String> = Vec::new();
        for index in 0..length as usize {
            let mut schemas: Vec<_> =
                tuples.iter().filter_map(|&it| Some(self.tree.children(it).get(index)?.value)).collect();
            if schemas.is_empty() {
                schemas.extend(self.pick(&rest));
            }
            match (self.pick(&contains), self.random.usize(..3)) {
                (Some(contained), 0) => schemas = vec![contained],
                (Some(contained), 1) => schemas.push(contained),
                _ => {}
            }
            let repeated = items.last().filter(|_| self.errs() && self.random.bool()).cloned();
            items.push(repeated.unwrap_or_else(|| self.value(&schemas, depth)));
        }
        format!("[{}]", items.join(","))
    }

    fn object(&mut self, facets: &[Id], depth: usize) -> String {
        let mut members: Vec<(String, Vec<Id>)> = Vec::new();
        for (name, schema) in self.names(facets) {
            match members.iter_mut().find(|(known, _)| *known == name) {
                Some((_, schemas)) => schemas.extend(schema),
                None => members.push((name, schema.into_iter().collect())),
            }
        }
        if let Some(count) = self.near_count(facets, &["minProperties", "maxProperties"]).filter(|_| self.random.bool())
        {
            let fillers = (members.len()..).map(|index| (format!("filler {index}"), Vec::new()));
            members = members.into_iter().chain(fillers).take(count.min(LONGEST_ARRAY) as usize).collect();
        }

        let properties = self.all(facets, &["properties"]);
        let others = self.all(facets, &["additionalProperties", "unevaluatedProperties"]);
        let mut written = Vec::new();
        for (name, mut schemas) in members {
            schemas.extend(properties.iter().filter_map(|&properties| self.tree.get(properties, &name)));
            if schemas.is_empty() {
                schemas.extend(self.pick(&others));
            }
            written.push(format!("{}:{}", quoted(&name), self.value(&schemas, depth)));
        }
        format!("{{{}}}", written.join(","))
    }

    /// Names for an object's members, each with the subschema of the pattern that it was made from, if any.
    fn names(&mut self, facets: &[Id]) -> Vec<(String, Option<Id>)> {
        let mut names: Vec<&str> = Vec::new();
        for list in self.all(facets, &["required"]) {
            names.extend(self.tree.strings(list).take(MOST_VALUES).filter(|_| !self.errs()));
        }
        for map in self.all(facets, &["properties", "dependencies", "dependentRequired", "dependentSchemas"]) {
            for _ in 0..self.random.usize(..=self.tree.children(map).len().min(3)) {
                let Some((name, value)) = self.pick_child(map) else { continue };
                names.push(name);
                names.extend(self.tree.strings(value).take(MOST_VALUES).filter(|_| !self.errs()));
            }
        }
        let mut names: Vec<_> = names.into_iter().map(|name| (name.to_owned(), None)).collect();
        for map in self.all(facets, &["patternProperties"]) {
            if let Some((pattern, schema)) = self.pick_child(map).filter(|_| self.random.bool()) {
                names.extend(self.patterns.sample(pattern, &mut self.random).map(|name| (name, Some(schema))));
            }
        }
        let naming = self.all(facets, &["propertyNames"]);
        if self.errs() || (names.is_empty() || !naming.is_empty()) && self.random.bool() {
            let facets = self.facets(&naming);
            let literal = self.literal(&facets).and_then(|literal| self.tree.as_str(literal));
            names.push((literal.map_or_else(|| self.string(&facets), str::to_owned), None));
        }
        names
    }
}
