//! Keywords for strings.

use plumbline_core::{JsonType, KeywordContext};

use crate::{keyword, read, size_keywords};

size_keywords!(String: MinLength "minLength", MaxLength "maxLength");

keyword! {
    /// `pattern`.
    pub Pattern, about(String) = |context| {
        context.check_pattern(read::string(context)?)?;
    }
}

keyword! {
    /// `format`: always an annotation, and a test where formats are asserted.
    pub Format = |context| {
        context.annotate();
        context.check_format(read::string(context)?)?;
    }
}

keyword! {
    /// `contentEncoding`.
    pub ContentEncoding, about(String) = |context| {
        context.annotate_only(JsonType::String);
        context.check_encoding(read::string(context)?);
    }
}

keyword! {
    /// `contentMediaType`.
    pub ContentMediaType, about(String) = |context| {
        context.annotate_only(JsonType::String);
        context.check_media_type(encoding(context), read::string(context)?);
    }
}

keyword! {
    /// `contentSchema`, which means nothing without `contentMediaType`.
    pub ContentSchema: Subschemas, about(String), needs("contentMediaType") = |context| {
        if let Some(media_type) = context.sibling("contentMediaType").and_then(|value| value.as_str()) {
            context.annotate_only(JsonType::String);
            context.check_content_schema(encoding(context), media_type)?;
        }
    }
}

fn encoding<'a>(context: &KeywordContext<'a>) -> Option<&'a str> {
    context.sibling("contentEncoding")?.as_str()
}
