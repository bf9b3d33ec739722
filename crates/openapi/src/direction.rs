//! `readOnly` and `writeOnly`, once it is known which way a document travels.

use plumbline_core::{AssertionContext, Facts, Keyword, KeywordContext, Operand, Options, SchemaError};

/// Which way a document travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// To the server. It must have nothing that is `readOnly`.
    Request,
    /// From the server. It must have nothing that is `writeOnly`.
    Response,
}

impl Direction {
    /// Both directions.
    pub const ALL: &[Self] = &[Self::Request, Self::Response];

    /// `request` or `response`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Request => "request",
            Self::Response => "response",
        }
    }

    /// Makes options refuse what must not travel this way, in every dialect. Such a property is then not required
    /// either, and gets no default.
    pub fn enforce(self, options: Options) -> Options {
        let (keyword, refusal) = match self {
            Self::Request => ("readOnly", "this is `readOnly`, so a request must not have it"),
            Self::Response => ("writeOnly", "this is `writeOnly`, so a response must not have it"),
        };
        options.keyword(keyword, OneWay { refusal: Some(refusal) })
    }
}

/// Makes options neither require nor refuse what travels only one way, as suits an example.
pub fn either_direction(options: Options) -> Options {
    options.keyword("readOnly", OneWay { refusal: None }).keyword("writeOnly", OneWay { refusal: None })
}

struct OneWay {
    refusal: Option<&'static str>,
}

impl Keyword for OneWay {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        context.annotate();
        if context.value().as_bool() == Some(true) {
            context.excuse_absence();
            if let Some(refusal) = self.refusal {
                context.assert(move |context: &mut AssertionContext<'_>| context.fail(refusal));
            }
        }
        Ok(())
    }

    fn facts(&self) -> Facts {
        Facts::default().takes(Operand::Flag)
    }
}
