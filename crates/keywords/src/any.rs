//! Keywords for values of any type.

use plumbline_core::json::Shape;
use plumbline_core::{Integers, JsonType, JsonTypes, Keyword, KeywordContext, SchemaError};

use crate::{keyword, read};

/// `type`, with the draft's idea of an integer.
#[derive(Clone, Copy, Debug)]
pub struct Type(pub Integers);

impl Keyword for Type {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        let value = context.value();
        let names = value.items().chain((value.shape() != Shape::Array).then_some(value));
        let types: Option<JsonTypes> = names.map(|name| JsonType::from_name(name.as_str()?)).collect();
        let types = types.ok_or_else(|| context.error("expected the name of a type, or an array of them"))?;
        context.check_type(types, self.0);
        Ok(())
    }
}

keyword! {
    /// `const`.
    pub Const, takes(Instance) = |context| {
        context.check_const()?;
    }
}

keyword! {
    /// `enum`.
    pub Enum, takes(Instances) = |context| {
        read::array(context)?;
        context.check_enum()?;
    }
}
