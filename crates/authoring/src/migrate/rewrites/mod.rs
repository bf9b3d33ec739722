//! The rewrites, one to a file. Each looks at the drafts to see whether it has anything to do.

mod assertions;
mod booleans;
mod bounds;
mod conditionals;
mod constants;
mod contains;
mod coverage;
mod declarations;
mod definitions;
mod dependencies;
mod dormant;
mod dynamic;

mod evaluated_items;
mod identifiers;
mod property_names;
mod references;
mod strictness;
mod tuples;
mod unevaluated;

use super::Rewriter;

type Rewrite = fn(&mut Rewriter<'_>);

/// In the order that they run. Those that read the old meaning come first, then those that may
/// leave work for later ones, and last those that only respell.
pub(super) const ALL: &[(&str, Rewrite)] = &[
    ("unsupported", declarations::refuse_unsupported),
    ("dormant keywords", dormant::set_aside),
    ("formats", assertions::formats),
    ("content", assertions::content),
    ("idle additionalItems", tuples::remove_idle),
    ("dynamic references", dynamic::rewrite),
    ("evaluated items", evaluated_items::rewrite),
    ("unevaluated", unevaluated::settle),
    ("identifiers", identifiers::rewrite),
    ("definitions", definitions::rename),
    ("dependencies", dependencies::rewrite),
    ("tuples", tuples::respell),
    ("contains counts", contains::settle_counts),
    ("contains", contains::negate),
    ("propertyNames", property_names::rewrite),
    ("conditionals", conditionals::rewrite),
    ("const", constants::rewrite),
    ("bounds", bounds::rewrite),
    ("$ref siblings", references::isolate),
    ("strict meta-schemas", strictness::satisfy),
    ("boolean schemas", booleans::rewrite),
    ("$schema", declarations::declare),
    ("moved targets", references::relink),
];
