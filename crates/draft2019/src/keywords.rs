//! Recursive references, which only 2019-09 has.

use plumbline_keywords::{keyword, read};

keyword! {
    pub(crate) RecursiveAnchor: RecursiveAnchor, to(Identify) = |_| {}
}

keyword! {
    pub(crate) RecursiveRef, to(Refer) = |context| {
        let target = context.recursive_reference(read::string(context)?)?;
        context.check_reference(target);
    }
}
