//! What validation gives when it does not give `Ok`.

mod invalid;
mod kind;
mod message;
pub(crate) mod text;
mod tree;

use std::fmt;
use std::sync::{Arc, OnceLock};

use plumbline_json::NodeIndex;

pub use self::invalid::{Invalid, ValidationError};
pub use self::kind::{ErrorKind, Found, Place, Reason};
use crate::JsonTypes;
use crate::evaluate::Via;
use crate::index::Location;
use crate::program::Program;
use crate::trace::{Failure, SchemaRoute, TakenStep, Trail};

/// One way in which a document fails its schema.
///
/// It prints as its instance location and its [message](Self::message).
#[derive(Clone)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    instance_location: String,
    route: SchemaRoute,
    /// Made from the route when it is first asked for.
    keyword_location: OnceLock<Box<str>>,
    program: Arc<Program>,
    /// The keyword's key, or the `false` schema, that failed.
    failed: Location,
    /// The key of the keyword that the error is named after.
    keyword: Option<Location>,
    found: Found,
    pub(crate) place: Option<Place>,
    is_about_key: bool,
    pub(crate) causes: Vec<Vec<Error>>,
    pub(crate) advice: Option<Box<Advice>>,
}

/// What the explanation adds to an error.
#[derive(Clone, Default)]
pub(crate) struct Advice {
    pub(crate) suggestion: Option<String>,
    pub(crate) also_allowed: JsonTypes,
    pub(crate) reason: Option<Reason>,
    pub(crate) authored_message: Option<String>,
}

impl Error {
    /// The error for a failure in the outcome at the end of a trail.
    #[inline(always)]
    pub(crate) fn at(trail: &Trail<'_>, failure: &Failure) -> Self {
        let location = trail.location();
        let here = |key: NodeIndex| location.at(key);
        let mut error = Self {
            kind: failure.kind.clone(),
            instance_location: trail.instance_location(),
            route: trail.route(),
            keyword_location: OnceLock::new(),
            program: Arc::clone(trail.program),
            failed: failure.key.map_or(location, here),
            keyword: failure.key.map(here),
            found: failure.found.clone(),
            place: failure.place,
            is_about_key: false,
            causes: Vec::new(),
            advice: None,
        };

        let arrival = trail.back().find(|(application, _)| !matches!(application.step, TakenStep::Stay));
        if let Some((application, _)) = arrival
            && let (Via::PropertyName, TakenStep::Member(key)) = (application.via, &application.step)
        {
            (error.is_about_key, error.found, error.place) = (true, Found::of(&*key.name, false), key.place);
        }
        if matches!(failure.kind, ErrorKind::NotAllowed) {
            error.name_false_schema(trail);
        }
        error
    }

    /// A `false` schema has no keyword, and means what the keyword that applied it makes of it.
    fn name_false_schema(&mut self, trail: &Trail<'_>) {
        let Some((application, parent)) = trail.back().find(|(application, _)| application.via != Via::Reference)
        else {
            return;
        };
        self.keyword = trail.key_of(parent, application).map(|key| trail.program.rules.location(parent).at(key));
        match (&application.step, application.via) {
            (TakenStep::Member(key), Via::AdditionalProperty | Via::UnevaluatedProperty) => {
                (self.kind, self.place) = (ErrorKind::UnknownProperty { name: Arc::from(&*key.name) }, key.place);
            }
            (TakenStep::Member(key), _) => {
                (self.kind, self.place) =
                    (ErrorKind::ForbiddenProperties { names: vec![Arc::from(&*key.name)] }, key.place);
            }
            (TakenStep::Item(index), _) => self.kind = ErrorKind::UnexpectedItem { index: *index },
            (TakenStep::Stay, _) => {}
        }
    }

    /// What was failed, with its parameters.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// The keyword that failed, as the schema spells it. For a `false` subschema it is the keyword
    /// that applied it, such as `additionalProperties`, and `false` if there is none.
    pub fn keyword(&self) -> &str {
        self.keyword.and_then(|key| self.program.library.node(key).as_str()).unwrap_or("false")
    }

    /// The JSON Pointer to the value that failed.
    pub fn instance_location(&self) -> &str {
        &self.instance_location
    }

    /// The JSON Pointer along the way that evaluation took to the keyword, references included.
    pub fn keyword_location(&self) -> &str {
        let key = Some(self.failed.node).filter(|_| self.keyword == Some(self.failed));
        self.keyword_location.get_or_init(|| self.route.keyword_location(&self.program, key).into())
    }

    /// The URI of the keyword, in the schema resource where it is written.
    pub fn absolute_keyword_location(&self) -> String {
        self.program.library.absolute_uri(self.failed)
    }

    /// The URI of the subschema that has the [keyword](Self::keyword).
    pub fn absolute_schema_location(&self) -> String {
        self.program.library.absolute_uri(self.subschema())
    }

    /// The JSON Pointer to that subschema from the root of its document, whatever ids lie between.
    pub fn schema_pointer(&self) -> String {
        let (subschema, mut pointer) = (self.subschema(), String::new());
        self.program.library.source(subschema).push_pointer(&mut pointer, NodeIndex::ROOT, subschema.node);
        pointer
    }

    fn subschema(&self) -> Location {
        let owner = self.keyword.and_then(|key| Some(key.at(self.program.library.source(key).parent(key.node)?)));
        owner.unwrap_or(self.failed)
    }

    /// Where the fault is in the document's text, if it was read from text.
    pub fn place(&self) -> Option<Place> {
        self.place
    }

    /// The value that failed, in short.
    pub fn found(&self) -> &Found {
        &self.found
    }

    /// Whether it is the member's key that failed, under `propertyNames`, and not its value.
    pub fn is_about_key(&self) -> bool {
        self.is_about_key
    }

    /// For alternatives that all failed, the errors of each. For `contentSchema`, the content's.
    pub fn causes(&self) -> &[Vec<Error>] {
        &self.causes
    }

    /// The key or string that was probably meant. For a missing member, the key that is there and
    /// may be a misspelling of it.
    pub fn suggestion(&self) -> Option<&str> {
        self.advice.as_ref()?.suggestion.as_deref()
    }

    /// Other types that the value could have had, in alternatives that were not followed.
    pub fn also_allowed(&self) -> JsonTypes {
        self.advice.as_ref().map(|advice| advice.also_allowed).unwrap_or_default()
    }

    /// Why the subschema applied, if it does not always.
    pub fn reason(&self) -> Option<&Reason> {
        self.advice.as_ref()?.reason.as_ref()
    }

    /// The schema's own `errorMessage`, which replaces ours.
    pub fn authored_message(&self) -> Option<&str> {
        self.advice.as_ref()?.authored_message.as_deref()
    }

    /// The error in one line of English: its [headline](Self::headline) and [hints](Self::hints).
    ///
    /// Long values are shortened, and control characters escaped.
    pub fn message(&self) -> String {
        self.hints().into_iter().fold(self.headline(), |message, hint| format!("{message}; {hint}"))
    }

    /// What was expected and what was found.
    pub fn headline(&self) -> String {
        message::headline(self)
    }

    /// What may help besides: a suggestion, what else is allowed, and why the rule applies.
    pub fn hints(&self) -> Vec<String> {
        message::hints(self)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let location = if self.instance_location().is_empty() { "the root" } else { self.instance_location() };
        write!(out, "at {}", text::Plain(location))?;
        if let Some(place) = self.place {
            write!(out, " ({})", place.start)?;
        }
        write!(out, ": {}", self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Error")
            .field("kind", &self.kind)
            .field("instance_location", &self.instance_location())
            .field("keyword_location", &self.keyword_location())
            .field("causes", &self.causes)
            .finish_non_exhaustive()
    }
}

impl std::error::Error for Error {}
