//! Turns the parser's tree into an [`Expr`], or says why it cannot be run.

use cel::common::ast::{self, CallExpr, ComprehensionExpr, EntryExpr, IdedExpr, LiteralValue, operators};

use super::expr::{Access, Binding, Element, Expr, Field, Fold, Literal, Loop};
use super::functions::{self, Function, Pattern};
use super::operators::Operator;
use super::value::TYPE_NAMES;

/// Lowering and evaluating recurse once for each level.
const DEEPEST: usize = 100;

/// A property with one of these names is written as in `__namespace__`.
#[rustfmt::skip]
const RESERVED_WORDS: [&str; 21] = [
    "as", "break", "const", "continue", "else", "false", "for", "function", "if", "import", "in", "let", "loop",
    "namespace", "null", "package", "return", "true", "var", "void", "while",
];

const ESCAPES: [(&str, &str); 4] = [("__underscores__", "__"), ("__dot__", "."), ("__dash__", "-"), ("__slash__", "/")];

type Lowered<T = Expr> = Result<T, String>;

pub(super) fn lower(tree: &IdedExpr) -> Lowered {
    Lowering { variables: vec!["self", "oldSelf"], depth: 0 }.expr(tree)
}

struct Lowering<'t> {
    variables: Vec<&'t str>,
    depth: usize,
}

impl<'t> Lowering<'t> {
    fn expr(&mut self, tree: &'t IdedExpr) -> Lowered {
        if self.depth == DEEPEST {
            return Err(format!("it nests deeper than {DEEPEST} levels"));
        }
        self.depth += 1;
        let expr = match &tree.expr {
            ast::Expr::Literal(value) => Ok(Expr::Literal(literal(value))),
            ast::Expr::Ident(name) => self.name(name),
            ast::Expr::Select(select) => self.select(tree, select),
            ast::Expr::List(list) => self.list(list),
            ast::Expr::Map(map) => self.map(map),
            ast::Expr::Call(call) => self.call(call),
            ast::Expr::Comprehension(comprehension) => self.standard_macro(comprehension),
            ast::Expr::Struct(_) | ast::Expr::Unspecified => Err("messages cannot be constructed".to_owned()),
        };
        self.depth -= 1;
        expr
    }

    fn pair(&mut self, first: &'t IdedExpr, second: &'t IdedExpr) -> Lowered<Box<[Expr; 2]>> {
        Ok(Box::new([self.expr(first)?, self.expr(second)?]))
    }

    fn within(&mut self, variables: &[&'t str], tree: &'t IdedExpr) -> Lowered {
        self.variables.extend(variables);
        let expr = self.expr(tree);
        self.variables.truncate(self.variables.len() - variables.len());
        expr
    }

    fn name(&self, name: &str) -> Lowered {
        let variable = self.variables.iter().rposition(|&variable| variable == name).map(Expr::Variable);
        variable.or_else(|| type_named(name)).ok_or_else(|| format!("`{name}` is not declared"))
    }

    /// The dotted name that a tree spells, as `google.protobuf.Duration` does, unless it starts with a variable.
    fn qualified_name(&self, mut tree: &IdedExpr) -> Option<String> {
        let mut fields = Vec::new();
        loop {
            match &tree.expr {
                ast::Expr::Select(select) if !select.test => {
                    fields.push(select.field.as_str());
                    tree = &select.operand;
                }
                ast::Expr::Ident(name) if !self.variables.contains(&name.as_str()) => {
                    return Some(fields.iter().rfold(name.clone(), |name, field| name + "." + field));
                }
                _ => return None,
            }
        }
    }

    fn select(&mut self, tree: &IdedExpr, select: &'t ast::SelectExpr) -> Lowered {
        if let Some(name) = self.qualified_name(tree) {
            return self.name(&name);
        }
        let (operand, field) = (Box::new(self.expr(&select.operand)?), field(&select.field));
        Ok(if select.test { Expr::Has(operand, field) } else { Expr::Select(operand, field, Access::Plain) })
    }

    fn element(&mut self, tree: &'t IdedExpr, is_optional: bool) -> Lowered<Element> {
        Ok(Element(self.expr(tree)?, if is_optional { Access::Optional } else { Access::Plain }))
    }

    fn list(&mut self, list: &'t ast::ListExpr) -> Lowered {
        let items = list.elements.iter().enumerate();
        let items = items.map(|(index, item)| self.element(item, list.optional_indices.contains(&index)));
        items.collect::<Lowered<_>>().map(Expr::List)
    }

    fn map(&mut self, map: &'t ast::MapExpr) -> Lowered {
        let entries = map.entries.iter().map(|entry| match &entry.expr {
            EntryExpr::MapEntry(entry) => Ok((self.expr(&entry.key)?, self.element(&entry.value, entry.optional)?)),
            EntryExpr::StructField(_) => Err("messages cannot be constructed".to_owned()),
        });
        entries.collect::<Lowered<_>>().map(Expr::Map)
    }

    fn call(&mut self, call: &'t CallExpr) -> Lowered {
        let (name, args) = (call.func_name.as_str(), call.args.as_slice());
        let Some(target) = call.target.as_deref() else { return self.global_call(name, args) };
        match self.qualified_name(target) {
            Some(namespace) => self.function(&format!("{namespace}.{name}"), None, args),
            None => self.method_call(name, target, args),
        }
    }

    fn global_call(&mut self, name: &str, args: &'t [IdedExpr]) -> Lowered {
        if let (Some(operator), [left, right]) = (Operator::named(name), args) {
            return self.pair(left, right).map(|operands| Expr::Binary(operator, operands));
        }
        match (name, args) {
            (operators::LOGICAL_AND, [left, right]) => self.pair(left, right).map(Expr::And),
            (operators::LOGICAL_OR, [left, right]) => self.pair(left, right).map(Expr::Or),
            (operators::LOGICAL_NOT, [operand]) => self.expr(operand).map(Box::new).map(Expr::Not),
            (operators::NEGATE, [operand]) => self.expr(operand).map(Box::new).map(Expr::Negate),
            (operators::INDEX, [left, right]) => self.pair(left, right).map(|it| Expr::Index(it, Access::Plain)),
            (operators::OPT_INDEX, [left, right]) => self.pair(left, right).map(|it| Expr::Index(it, Access::Optional)),
            (
                operators::OPT_SELECT,
                [operand, IdedExpr { expr: ast::Expr::Literal(LiteralValue::String(name)), .. }],
            ) => Ok(Expr::Select(Box::new(self.expr(operand)?), field(name.inner()), Access::Optional)),
            (operators::CONDITIONAL, [condition, then, otherwise]) => {
                Ok(Expr::Conditional(Box::new([self.expr(condition)?, self.expr(then)?, self.expr(otherwise)?])))
            }
            _ => self.function(name, None, args),
        }
    }

    /// A method, or one of the macros that the parser leaves as calls.
    fn method_call(&mut self, name: &str, target: &'t IdedExpr, args: &'t [IdedExpr]) -> Lowered {
        let (fold, variables, filter, body) = match (name, args) {
            ("or", [other]) => return self.pair(target, other).map(Expr::OptionalOr),
            ("orValue", [other]) => return self.pair(target, other).map(Expr::OptionalOrValue),
            ("optMap" | "optFlatMap", [variable, body]) => return self.optional_macro(name, target, variable, body),
            ("sortBy", [_, key]) => (Fold::SortBy, 1, None, key),
            ("all", [_, _, test]) => (Fold::All, 2, None, test),
            ("exists", [_, _, test]) => (Fold::Exists, 2, None, test),
            ("existsOne" | "exists_one", [_, _, test]) => (Fold::ExistsOne, 2, None, test),
            ("transformList", [_, _, filter @ .., body]) if filter.len() < 2 => (Fold::List, 2, filter.first(), body),
            ("transformMap", [_, _, filter @ .., body]) if filter.len() < 2 => {
                (Fold::MapValues, 2, filter.first(), body)
            }
            ("transformMapEntry", [_, _, filter @ .., body]) if filter.len() < 2 => {
                (Fold::MapEntries, 2, filter.first(), body)
            }
            _ => return self.function(name, Some(target), args),
        };
        let variables = args[..variables].iter().map(variable_name).collect::<Lowered<Vec<_>>>()?;
        self.looping(fold, target, &variables, filter, body)
    }

    fn optional_macro(
        &mut self,
        name: &str,
        target: &'t IdedExpr,
        variable: &'t IdedExpr,
        body: &'t IdedExpr,
    ) -> Lowered {
        let mut body = self.within(&[variable_name(variable)?], body)?;
        if name == "optMap" {
            body = Expr::Call(Function::find("optional.of", "optional.of(_)")?, vec![body]);
        }
        Ok(Expr::OptionalFlatMap(Box::new([self.expr(target)?, body])))
    }

    /// The parser expands `all`, `exists`, `exists_one`, `map` and `filter` into steps on an accumulator.
    /// This recovers the macro, so that `map` need not copy its list for each item.
    fn standard_macro(&mut self, comprehension: &'t ComprehensionExpr) -> Lowered {
        let unknown = || "it has an unknown macro".to_owned();
        let (filter, step) = match operation(&comprehension.loop_step) {
            Some((operators::CONDITIONAL, [filter, step, _])) => (Some(filter), step),
            _ => (None, &comprehension.loop_step),
        };
        let (fold, filter, body) = match operation(step) {
            Some((operators::LOGICAL_AND, [_, test])) => (Fold::All, None, test),
            Some((operators::LOGICAL_OR, [_, test])) => (Fold::Exists, None, test),
            Some((operators::ADD, [_, added])) => match &added.expr {
                ast::Expr::List(list) => (Fold::List, filter, list.elements.first().ok_or_else(unknown)?),
                _ => (Fold::ExistsOne, None, filter.ok_or_else(unknown)?),
            },
            _ => return Err(unknown()),
        };
        self.looping(fold, &comprehension.iter_range, &[&comprehension.iter_var], filter, body)
    }

    fn looping(
        &mut self,
        fold: Fold,
        range: &'t IdedExpr,
        variables: &[&'t str],
        filter: Option<&'t IdedExpr>,
        body: &'t IdedExpr,
    ) -> Lowered {
        Ok(Expr::Loop(Box::new(Loop {
            fold,
            range: self.expr(range)?,
            binding: if variables.len() == 1 { Binding::Single } else { Binding::Pair },
            filter: filter.map(|filter| self.within(variables, filter)).transpose()?,
            body: self.within(variables, body)?,
        })))
    }

    fn function(&mut self, name: &str, receiver: Option<&'t IdedExpr>, args: &'t [IdedExpr]) -> Lowered {
        let signature = format!("{}{name}({})", receiver.map_or("", |_| "_."), vec!["_"; args.len()].join(", "));
        let function = Function::find(name, &signature)?;
        let mut args = receiver.into_iter().chain(args).map(|arg| self.expr(arg)).collect::<Lowered<Vec<_>>>()?;
        if let Some(Expr::Literal(argument)) = args.get_mut(1)
            && let Literal::String(text) = argument
        {
            if function.takes_time_zone() && functions::time_zone(text).is_none() {
                return Err(functions::NAMED_TIME_ZONE.to_owned());
            }
            if function.takes_pattern() {
                let pattern = Pattern::new(text).map_err(|error| error.to_string())?;
                *argument = Literal::Pattern(Box::new(pattern));
            }
        }
        Ok(Expr::Call(function, args))
    }
}

fn literal(value: &LiteralValue) -> Literal {
    match value {
        LiteralValue::Null => Literal::Null,
        LiteralValue::Boolean(value) => Literal::Bool(*value.inner()),
        LiteralValue::Int(value) => Literal::Int(*value.inner()),
        LiteralValue::UInt(value) => Literal::Uint(*value.inner()),
        LiteralValue::Double(value) => Literal::Double(*value.inner()),
        LiteralValue::String(value) => Literal::String(value.inner().into()),
        LiteralValue::Bytes(value) => Literal::Bytes(value.inner().into()),
    }
}

fn type_named(name: &str) -> Option<Expr> {
    TYPE_NAMES.into_iter().find(|&known| known == name).map(|name| Expr::Literal(Literal::Type(name)))
}

fn operation(tree: &IdedExpr) -> Option<(&str, &[IdedExpr])> {
    if let ast::Expr::Call(call) = &tree.expr { Some((&call.func_name, &call.args)) } else { None }
}

fn variable_name(tree: &IdedExpr) -> Lowered<&str> {
    if let ast::Expr::Ident(name) = &tree.expr { Ok(name) } else { Err("a macro's variable is no name".to_owned()) }
}

fn field(key: &str) -> Field {
    let word = key.strip_prefix("__").and_then(|rest| rest.strip_suffix("__"));
    let (mut property, mut rest) = (String::new(), word.filter(|word| RESERVED_WORDS.contains(word)).unwrap_or(key));
    while let Some(first) = rest.chars().next() {
        let plain = &rest[..first.len_utf8()];
        let (written, meant) =
            ESCAPES.into_iter().find(|(escape, _)| rest.starts_with(escape)).unwrap_or((plain, plain));
        property.push_str(meant);
        rest = &rest[written.len()..];
    }
    Field { key: key.into(), property: property.into() }
}
