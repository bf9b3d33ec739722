//! The built-in checks, as a keyword adds them.

use std::sync::Arc;

use plumbline_json::{Node, Number, Shape};

use super::KeywordContext;
use crate::assertion::Subschema;
use crate::budget::{Budget, Stack};
use crate::program::{
    Bound, Check, Conditional, Constant, Contains, Content, Dependency, Integers, Items, Members, Named, Size,
    TypeCheck, ValueSet,
};
use crate::schema_error::{SchemaError, SchemaErrorKind};
use crate::schema_id::SchemaId;
use crate::strings::{Encoding, MediaType};
use crate::value::{JsonType, JsonTypes, Shapes};

/// Checks on any value, on numbers and on strings.
impl KeywordContext<'_> {
    /// The value has one of these types.
    pub fn check_type(&mut self, types: JsonTypes, integers: Integers) {
        let shapes = types.iter().fold(Shapes::NONE, |shapes, json_type| shapes | json_type.shapes());
        let whole_decimals = integers == Integers::ByValue && types.contains(JsonType::Integer);
        self.add(Check::Type(TypeCheck { types, integers, shapes, whole_decimals }));
    }

    /// The value equals the keyword's value.
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn check_const(&mut self) -> Result<(), SchemaError> {
        let values = self.value_set(std::iter::once(self.value))?;
        self.add(Check::Const(values));
        Ok(())
    }

    /// The value equals one of the items of the keyword's value.
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn check_enum(&mut self) -> Result<(), SchemaError> {
        let values = self.value_set(self.value.items())?;
        self.add(Check::Enum(values));
        Ok(())
    }

    fn value_set<'n>(&self, nodes: impl Iterator<Item = Node<'n>>) -> Result<Arc<ValueSet>, SchemaError> {
        let values: Arc<[Constant]> = nodes.map(|node| Constant::new(self.json, node.index())).collect();
        let limits = self.limits;
        let set = Stack::with_enough(limits, |stack| {
            let mut budget = Budget::new(limits, stack);
            let set = Arc::new(ValueSet::new(&mut budget, Arc::clone(&values)));
            budget.check_not_exhausted(set)
        });
        set.map_err(|limit| self.error_at(self.value, SchemaErrorKind::Limit(limit)))
    }

    /// A number is within a bound.
    pub fn check_bound(&mut self, bound: Bound, limit: Number<'_>) {
        self.add(Check::Bound(bound, Arc::new(limit.into())));
    }

    /// A number is a multiple of `divisor`.
    pub fn check_multiple_of(&mut self, divisor: Number<'_>) {
        self.add(Check::MultipleOf(Arc::new(divisor.into())));
    }

    /// A string, array or object is within a bound on its size.
    pub fn check_size(&mut self, size: Size, limit: u64) {
        self.add(Check::Size(size, limit));
    }

    /// A string matches an ECMA-262 regular expression somewhere.
    ///
    /// # Errors
    ///
    /// The pattern is not one.
    pub fn check_pattern(&mut self, pattern: &str) -> Result<(), SchemaError> {
        let pattern = self.services.pattern(self.site(self.value), pattern, None)?;
        self.add(Check::Pattern(pattern));
        Ok(())
    }

    /// As [`check_pattern`](Self::check_pattern), for a `translation` into ECMA-262 of a pattern in another
    /// syntax. Errors quote the `original`.
    ///
    /// # Errors
    ///
    /// The translation is no pattern.
    pub fn check_translated_pattern(&mut self, translation: &str, original: &str) -> Result<(), SchemaError> {
        let pattern = self.services.pattern(self.site(self.value), translation, Some(original))?;
        self.add(Check::Pattern(pattern));
        Ok(())
    }

    /// A string has a format, if the options and the dialect say that formats are asserted.
    ///
    /// # Errors
    ///
    /// The format is unknown, and the options refuse that.
    pub fn check_format(&mut self, name: &str) -> Result<(), SchemaError> {
        let is_asserted = self.strings.asserts_formats;
        if !is_asserted && !self.strings.refuses_unknown_formats {
            return Ok(());
        }
        match self.find_format(name) {
            Ok(format) if is_asserted => self.add(format),
            Err(error) if self.strings.refuses_unknown_formats => return Err(error),
            _ => {}
        }
        Ok(())
    }

    /// A string has a format, whatever the options say.
    ///
    /// # Errors
    ///
    /// The format is unknown.
    pub fn always_check_format(&mut self, name: &str) -> Result<(), SchemaError> {
        let format = self.find_format(name)?;
        self.add(format);
        Ok(())
    }

    fn find_format(&self, name: &str) -> Result<Check, SchemaError> {
        let format = self.strings.known.iter().find_map(|known| known.format(name));
        let unknown = || self.error_at(self.value, SchemaErrorKind::UnknownFormat { format: name.to_owned() });
        format.cloned().map(Check::Format).ok_or_else(unknown)
    }

    /// A string decodes, if content is asserted and the encoding is known.
    pub fn check_encoding(&mut self, encoding: &str) {
        if let Some(Some(encoding)) = self.decoder(Some(encoding)) {
            self.add(Check::Content(Arc::new(Content::Encoding(encoding))));
        }
    }

    /// A string's decoded content has a media type, if content is asserted and both are known.
    pub fn check_media_type(&mut self, encoding: Option<&str>, media_type: &str) {
        if let Some((encoding, media_type)) = self.decoder(encoding).zip(self.media_type(media_type)) {
            self.add(Check::Content(Arc::new(Content::MediaType(encoding, media_type))));
        }
    }

    /// The keyword's value, as a schema, holds for a string's decoded and parsed content, if content
    /// is asserted and both steps are known.
    ///
    /// # Errors
    ///
    /// The keyword's value is no schema.
    pub fn check_content_schema(&mut self, encoding: Option<&str>, media_type: &str) -> Result<(), SchemaError> {
        if let Some((encoding, media_type)) = self.decoder(encoding).zip(self.media_type(media_type)) {
            let schema = self.subschema(self.value)?.0;
            self.add(Check::Content(Arc::new(Content::Schema(encoding, media_type, schema))));
        }
        Ok(())
    }

    /// `None` if content is not to be read, and `Some(None)` if it is to be read as it is.
    fn decoder(&self, name: Option<&str>) -> Option<Option<Arc<Encoding>>> {
        if !self.strings.asserts_content {
            return None;
        }
        let Some(name) = name else { return Some(None) };
        self.strings.known.iter().find_map(|known| known.encoding(name)).cloned().map(Some)
    }

    fn media_type(&self, name: &str) -> Option<Arc<MediaType>> {
        self.strings.known.iter().find_map(|known| known.media_type(name)).cloned()
    }
}

/// Checks on arrays.
impl KeywordContext<'_> {
    fn items(&mut self) -> &mut Items {
        self.mark_keyword();
        self.pending.items.get_or_insert_default()
    }

    /// Gives a keyword whose check is gathered with others a rule of its own, for output to list.
    fn mark_keyword(&mut self) {
        self.add(Check::Annotation(Shapes::NONE));
    }

    /// Each of the first items satisfies the schema at its position.
    pub fn check_prefix_items(&mut self, schemas: &[Subschema]) {
        self.items().prefix = schemas.iter().map(|schema| schema.0).collect();
    }

    /// Each item after the prefix satisfies `schema`.
    pub fn check_rest_items(&mut self, schema: Subschema) {
        self.items().rest = Some(schema.0);
    }

    /// No two items are equal.
    pub fn check_unique_items(&mut self) {
        self.add(Check::Unique);
    }

    /// The number of items that satisfy `schema` is within bounds, each given with the name of the
    /// sibling keyword that sets it. With no minimum it is at least one. If `evaluates`, those items
    /// count as evaluated.
    pub fn check_contains(
        &mut self,
        schema: Subschema,
        min: Option<(u64, &str)>,
        max: Option<(u64, &str)>,
        evaluates: bool,
    ) {
        let locate = |(bound, keyword)| (bound, self.sibling_member(keyword).map_or(self.key, |(key, _)| key).index());
        let contains = Contains { schema: schema.0, min: min.map(locate), max: max.map(locate), evaluates };
        self.add(Check::Contains(Arc::new(contains)));
    }

    /// Each item that no other keyword evaluated satisfies `schema`.
    pub fn check_unevaluated_items(&mut self, schema: Subschema) {
        self.add(Check::Unevaluated { container: Shape::Array, schema: schema.0, owner: self.pending.id });
    }
}

/// Checks on objects.
impl KeywordContext<'_> {
    fn members(&mut self) -> &mut Members {
        self.mark_keyword();
        self.pending.members.get_or_insert_default()
    }

    /// Takes the keyword's value as schemas by name, each for the member of that name.
    ///
    /// # Errors
    ///
    /// One of them is no schema.
    pub fn check_properties(&mut self) -> Result<(), SchemaError> {
        let entries = self.value.entries();
        self.members().named.reserve(entries.len());
        for (name, value) in entries {
            let schema = Some(self.subschema(value)?.0);
            let named = self.pending.members.get_or_insert_default().named.entry(name, Named::default);
            (named.schema, named.declared) = (schema, true);
        }
        Ok(())
    }

    /// The member of this name satisfies `schema`. It replaces any other that this schema has for the name.
    pub fn check_property(&mut self, name: &str, schema: Subschema) {
        let named = self.members().named.entry(name, Named::default);
        (named.schema, named.declared) = (Some(schema.0), true);
    }

    /// Takes the keyword's value as schemas by pattern, each for the members whose names match.
    ///
    /// # Errors
    ///
    /// A key is no pattern, or a value is no schema.
    pub fn check_pattern_properties(&mut self) -> Result<(), SchemaError> {
        let mut patterns = Vec::new();
        for (key, value) in self.value.members() {
            let pattern = self.services.pattern(self.site(key), key.as_str().unwrap_or_default(), None)?;
            patterns.push((pattern, self.subschema(value)?.0));
        }
        self.members().patterns.extend(patterns);
        Ok(())
    }

    /// Each member that no name or pattern of this schema covers satisfies `schema`.
    pub fn check_additional_properties(&mut self, schema: Subschema) {
        self.members().additional = Some(schema.0);
    }

    /// An object has no member but those that a name or pattern of this schema covers.
    ///
    /// # Errors
    ///
    /// A limit is reached.
    pub fn check_no_additional_properties(&mut self) -> Result<(), SchemaError> {
        let refusal = self.services.refusal(self.pending, self.key.index())?;
        self.check_additional_properties(Subschema(refusal));
        Ok(())
    }

    /// An object has members of these names.
    pub fn check_required(&mut self, names: &[&str]) {
        let key = self.key.index();
        let members = self.members();
        members.required_key = Some(key);
        names.iter().for_each(|name| members.require(name));
    }

    /// Each key, as a string, satisfies `schema`.
    pub fn check_property_names(&mut self, schema: Subschema) {
        self.add(Check::Names(schema.0));
    }

    /// An object that has the member `trigger` has members of these names too, and satisfies `schema`.
    pub fn check_dependency(&mut self, trigger: &str, names: &[&str], schema: Option<Subschema>) {
        let required = names.iter().map(|&name| name.into()).collect();
        let dependency = Dependency { trigger: trigger.into(), required, schema: schema.map(|schema| schema.0) };
        self.add(Check::Dependency(Arc::new(dependency)));
    }

    /// Each member that no other keyword evaluated satisfies `schema`.
    pub fn check_unevaluated_properties(&mut self, schema: Subschema) {
        self.add(Check::Unevaluated { container: Shape::Object, schema: schema.0, owner: self.pending.id });
    }
}

/// Checks that apply subschemas to the value itself.
impl KeywordContext<'_> {
    /// The value satisfies the target of a reference.
    pub fn check_reference(&mut self, target: Subschema) {
        self.add(Check::Reference(target.0));
    }

    /// The value satisfies all of these.
    pub fn check_all(&mut self, schemas: &[Subschema]) {
        self.add(Check::All(ids(schemas)));
    }

    /// The value satisfies at least one of these.
    pub fn check_any(&mut self, schemas: &[Subschema]) {
        self.add(Check::Any(ids(schemas)));
    }

    /// The value satisfies exactly one of these.
    pub fn check_one(&mut self, schemas: &[Subschema]) {
        self.add(Check::One(ids(schemas)));
    }

    /// The value does not satisfy `schema`.
    pub fn check_not(&mut self, schema: Subschema) {
        self.add(Check::Not(schema.0));
    }

    /// The value satisfies `then` if it satisfies `condition`, and `otherwise` if not.
    pub fn check_conditional(&mut self, condition: Subschema, then: Option<Subschema>, otherwise: Option<Subschema>) {
        let (then, otherwise) = (then.map(|schema| schema.0), otherwise.map(|schema| schema.0));
        self.add(Check::Conditional(Conditional { condition: condition.0, then, otherwise }));
    }
}

fn ids(schemas: &[Subschema]) -> Arc<[SchemaId]> {
    schemas.iter().map(|schema| schema.0).collect()
}
