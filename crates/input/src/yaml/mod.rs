//! YAML 1.2. The parser gives events; their meaning is given here.

mod compose;
mod scalar;
mod stream;

use std::ops::Range;

use granit_parser::{ErrorKind, Event, Marker, Parser, ScalarStyle, ScanError};
use plumbline_json::{Document, ScanOptions, SyntaxError, SyntaxErrorKind};

pub(crate) use self::compose::AliasBudget;
use self::compose::Composer;
pub(crate) use self::stream::next_document;
use crate::Options;
use crate::quota::Quota;
use crate::source::Source;

/// Reads the one document of a text. Empty documents around it do not count.
pub(crate) fn parse<'a>(
    source: Source<'a>,
    options: Options,
    aliases: &mut AliasBudget,
) -> Result<Document<'a>, SyntaxError> {
    let (mut quota, options) = (Quota::new(source, options), options.scan);
    let limits = granit_parser::options! {
        flow_nesting_limit: options.max_depth,
        block_nesting_limit: options.max_depth,
        emit_comments: false,
    };
    let mut composer = Composer::new(source, aliases);
    let mut previous_end = 0;
    for next in Parser::new_from_str_with_options(source.0, limits) {
        let (event, span) = next.map_err(|error| explain(&error, source, options))?;
        let start = offset(span.start);
        let end = start + source.0.get(start..offset(span.end)).map_or(0, |text| text.trim_end().len());
        let span = start..end;
        if matches!(event, Event::Scalar { .. } | Event::SequenceStart { .. } | Event::MappingStart { .. }) {
            quota.count(start)?;
        }
        match event {
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                let is_block = matches!(style, ScalarStyle::Literal { .. } | ScalarStyle::Folded { .. });
                let span = if is_block { block_header(source.0, previous_end..start).unwrap_or(span) } else { span };
                composer.scalar(scalar::Scalar { text: value, style, tag }, anchor_id, span)?;
            }
            Event::Alias { anchor_id, .. } => composer.alias(anchor_id, span)?,
            Event::SequenceStart { anchor_id, .. } => {
                let dash = indentless_dash(source.0, previous_end..start).filter(|_| composer.is_in_mapping());
                let opening = dash.unwrap_or(start);
                composer.open_sequence(
                    anchor_id,
                    opening..opening + usize::from(source.0[opening..].starts_with(['-', '['])),
                );
            }
            Event::MappingStart { anchor_id, .. } => composer.open_mapping(anchor_id, span),
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => composer.close(span)?,
            _ => {}
        }
        previous_end = end;
    }
    composer.finish(options)
}

/// What a comment such as ` yaml-language-server: $schema=ci.json` names.
pub(crate) fn schema_in_comment(comment: &str) -> Option<&str> {
    let settings = comment.trim_start().strip_prefix("yaml-language-server")?.trim_start().strip_prefix(':')?;
    Some(settings.split_once("$schema=")?.1.split(" #").next().unwrap_or_default())
}

/// The first `-` of a sequence that is no further indented than its key. The parser places such a
/// sequence after it, so it is in the gap between the two.
fn indentless_dash(text: &str, gap: Range<usize>) -> Option<usize> {
    let line = text.get(gap.clone())?.rsplit_once(['\n', '\r'])?.1.trim_start_matches(' ');
    line.starts_with('-').then(|| gap.end - line.len())
}

/// The `|` or `>` that opens a block scalar, in the gap between the token before and its content.
fn block_header(text: &str, gap: Range<usize>) -> Option<Range<usize>> {
    let mut start = gap.start;
    text.get(gap)?.split_inclusive('\n').find_map(|line| {
        let found = line.split('#').next()?.rfind(['|', '>']).map(|indicator| start + indicator);
        start += line.len();
        found.map(|indicator| indicator..indicator + 1)
    })
}

/// The parser knows byte offsets whenever it reads from a `str`.
fn offset(marker: Marker) -> usize {
    marker.byte_offset().unwrap_or_default()
}

fn explain(error: &ScanError, source: Source<'_>, options: ScanOptions) -> SyntaxError {
    let kind = match error.kind() {
        ErrorKind::RecursionLimitExceeded => SyntaxErrorKind::too_deep(options.max_depth),
        _ => SyntaxErrorKind::Other(format!("invalid YAML: {}", error.info())),
    };
    source.error(kind, offset(*error.marker()))
}
