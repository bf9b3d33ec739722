//! Keywords that test nothing.

use crate::keyword;

keyword! {
    /// A keyword whose value is an annotation, such as `title`.
    pub Annotation = |context| {
        context.annotate();
    }
}

keyword! {
    /// A keyword that does nothing by itself, such as `$comment`, or one that a sibling reads.
    pub Passive = |_| {}
}

keyword! {
    /// A keyword whose subschema is applied by a sibling, such as `then`.
    pub PassiveSchema: Subschemas = |_| {}
}
