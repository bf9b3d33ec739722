//! Keywords that name schemas and refer to them.

use crate::{keyword, read};

keyword! {
    /// `$id` from 2019-09 on.
    pub Id: Id, to(Identify) = |_| {}
}

keyword! {
    /// `id` or `$id` before 2019-09, whose fragment is an anchor.
    pub IdOrAnchor: IdOrAnchor, to(Identify) = |_| {}
}

keyword! {
    /// `$anchor`.
    pub Anchor: Anchor, to(Identify) = |_| {}
}

keyword! {
    /// `definitions` or `$defs`.
    pub Definitions: NamedSubschemas, to(Define) = |_| {}
}

keyword! {
    /// `$ref` from 2019-09 on, which is one keyword among others.
    pub Ref, to(Refer) = |context| {
        let target = context.reference(read::string(context)?)?;
        context.check_reference(target);
    }
}

keyword! {
    /// `$ref` before 2019-09, which hides its siblings.
    pub ExclusiveRef: ExclusiveReference, to(Refer) = |context| {
        plumbline_core::Keyword::compile(&Ref, context)?;
    }
}
