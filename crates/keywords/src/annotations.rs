//! Keywords that test nothing.

use plumbline_core::Operand;

use crate::keyword;

keyword! {
    /// A keyword whose value is an annotation, and may be anything.
    pub Annotation, to(Describe) = |context| {
        context.annotate();
    }
}

keyword! {
    /// An annotation that is a string: `title` or `description`.
    pub Text, to(Describe), takes(Operand::Text) = |context| {
        context.annotate();
    }
}

keyword! {
    /// An annotation that is a boolean, such as `readOnly`.
    pub Flag, to(Describe), takes(Operand::Flag) = |context| {
        context.annotate();
    }
}

keyword! {
    /// `default`.
    pub DefaultValue, to(Describe), takes(Instance) = |context| {
        context.annotate();
    }
}

keyword! {
    /// `examples`.
    pub Examples, to(Describe), takes(Instances) = |context| {
        context.annotate();
    }
}

keyword! {
    /// A string that is not even an annotation: `$comment` or `$schema`.
    pub PassiveText, to(Describe), takes(Operand::Text) = |_| {}
}

keyword! {
    /// A keyword that does nothing by itself, such as `$vocabulary`.
    pub Passive = |_| {}
}

keyword! {
    /// A keyword whose subschema is applied by a sibling.
    pub PassiveSchema: Subschemas = |_| {}
}
