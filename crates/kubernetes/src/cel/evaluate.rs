//! Walks an expression, and pays a step for each node.

use plumbline_core::AssertionContext;

use super::expr::{Access, Binding, Element, Expr, Field, Fold, Literal, Loop};
use super::functions::{Function, sort_by_keys};
use super::meter::{Meter, Outcome, Stop};
use super::operators::{self, Operator};
use super::value::{Key, Map, Value};

/// Evaluates an expression as the API server does when a resource is created, so `oldSelf` is empty.
pub(super) fn evaluate<'a>(expr: &'a Expr, this: &Value<'a>, context: &mut AssertionContext<'_>) -> Outcome<Value<'a>> {
    let variables = vec![this.clone(), Value::Optional(None)];
    Meter::run(&mut |steps| context.spend(steps), |meter| Evaluator { variables, meter }.value(expr))
}

struct Evaluator<'a, 'e, 'm> {
    variables: Vec<Value<'a>>,
    meter: &'e mut Meter<'m>,
}

/// The state of `&&`, `||`, `all` or `exists`. An operand that decides the result outweighs an error in any other.
struct Junction {
    deciding: bool,
    error: Option<Stop>,
}

impl Junction {
    /// Takes an operand, and tells whether it decides the result.
    fn is_decided_by(&mut self, operand: Outcome<bool>) -> Outcome<bool> {
        match operand {
            Ok(value) => return Ok(value == self.deciding),
            Err(Stop::Exhausted) => return Err(Stop::Exhausted),
            // An operand that we cannot run might have decided the result, so it outweighs a true error.
            Err(error) if matches!(self.error, None | Some(Stop::Failed(_))) => self.error = Some(error),
            Err(error @ Stop::Unsupported(_)) => self.error = Some(error),
            Err(_) => {}
        }
        Ok(false)
    }

    fn undecided<'a>(self) -> Outcome<Value<'a>> {
        self.error.map_or(Ok(Value::Bool(!self.deciding)), Err)
    }
}

impl<'a> Evaluator<'a, '_, '_> {
    fn value(&mut self, expr: &'a Expr) -> Outcome<Value<'a>> {
        self.meter.steps(1)?;
        match expr {
            Expr::Literal(literal) => self.literal(literal),
            Expr::Variable(position) => self.variables[*position].clone().readable(),
            Expr::List(items) => self.list(items),
            Expr::Map(entries) => self.map(entries),
            Expr::Select(operand, field, access) => self.select(operand, field, *access),
            Expr::Has(operand, field) => self.has(operand, field),
            Expr::Index(operands, access) => self.index(operands, *access),
            Expr::And(operands) => self.junction(operands, false),
            Expr::Or(operands) => self.junction(operands, true),
            Expr::Conditional(parts) => self.test(&parts[0]).and_then(|it| self.value(&parts[if it { 1 } else { 2 }])),
            Expr::Not(operand) => self.test(operand).map(|value| Value::Bool(!value)),
            Expr::Negate(operand) => self.value(operand).and_then(operators::negate),
            Expr::Binary(operator, operands) => self.binary(*operator, operands),
            Expr::Call(function, args) => self.call(function, args),
            Expr::OptionalOr(operands) => self.or_else(operands, |value| Value::optional(Some(value))),
            Expr::OptionalOrValue(operands) => self.or_else(operands, |value| value),
            Expr::OptionalFlatMap(operands) => self.flat_map(operands),
            Expr::Loop(looping) => self.looping(looping),
        }
    }

    fn test(&mut self, expr: &'a Expr) -> Outcome<bool> {
        as_bool(self.value(expr)?)
    }

    fn optional(&mut self, expr: &'a Expr) -> Outcome<Option<Value<'a>>> {
        match self.value(expr)? {
            Value::Optional(value) => Ok(value.as_deref().cloned()),
            other => Err(Stop::no_overload("an optional", &[other])),
        }
    }

    fn literal(&mut self, literal: &'a Literal) -> Outcome<Value<'a>> {
        Ok(match literal {
            Literal::Null => Value::Null,
            Literal::Bool(value) => Value::Bool(*value),
            Literal::Int(value) => Value::Int(*value),
            Literal::Uint(value) => Value::Uint(*value),
            Literal::Double(value) => Value::Double(*value),
            Literal::String(text) => Value::borrowed(text),
            Literal::Bytes(bytes) => self.meter.bytes(bytes.len()).map(|()| Value::Bytes((**bytes).into()))?,
            Literal::Type(name) => Value::Type(name),
            Literal::Pattern(pattern) => Value::Pattern(pattern),
        })
    }

    fn element(&mut self, Element(expr, access): &'a Element) -> Outcome<Option<Value<'a>>> {
        match access {
            Access::Plain => self.value(expr).map(Some),
            Access::Optional => self.optional(expr),
        }
    }

    fn list(&mut self, elements: &'a [Element]) -> Outcome<Value<'a>> {
        self.meter.values(1 + elements.len())?;
        let mut items = Vec::with_capacity(elements.len());
        for element in elements {
            items.extend(self.element(element)?);
        }
        Ok(Value::list(items))
    }

    fn map(&mut self, elements: &'a [(Expr, Element)]) -> Outcome<Value<'a>> {
        let mut entries = Vec::with_capacity(elements.len());
        for (key, element) in elements {
            let key = self.value(key)?;
            entries.extend(self.element(element)?.map(|value| (key, value)));
        }
        self.map_of(entries)
    }

    fn map_of(&mut self, entries: Vec<(Value<'a>, Value<'a>)>) -> Outcome<Value<'a>> {
        let map = Map::new(entries, self.meter)?;
        if map.has_repeated_key() { Err(Stop::failed("repeated key in a map")) } else { Ok(Value::Map(map)) }
    }

    fn select(&mut self, operand: &'a Expr, field: &Field, access: Access) -> Outcome<Value<'a>> {
        self.meter.bytes(field.key.len())?;
        let operand = self.value(operand)?;
        part_of(&operand, access, |operand| member(operand, field), || format!("no such key: {}", field.key))
    }

    fn has(&mut self, operand: &'a Expr, field: &Field) -> Outcome<Value<'a>> {
        self.meter.bytes(field.key.len())?;
        Ok(Value::Bool(match &self.value(operand)? {
            Value::Optional(None) => false,
            Value::Optional(Some(operand)) => member(operand, field)?.is_some(),
            operand => member(operand, field)?.is_some(),
        }))
    }

    fn index(&mut self, [operand, index]: &'a [Expr; 2], access: Access) -> Outcome<Value<'a>> {
        let (operand, index) = (self.value(operand)?, self.value(index)?);
        self.meter.bytes(index.byte_len())?;
        let find = |operand: &Value<'a>| match (operand, index.as_key()) {
            (Value::List(list), Some(Key::Number(at))) => {
                Ok(usize::try_from(at).ok().and_then(|at| list.items.get(at)).cloned())
            }
            (Value::Map(map) | Value::Object(map), key) => Ok(key.and_then(|key| map.get(key)).cloned()),
            _ => Err(Stop::no_overload("`[]`", &[operand.clone(), index.clone()])),
        };
        part_of(&operand, access, find, || match (&operand, index.as_key()) {
            (Value::List(_), Some(Key::Number(at))) => format!("index out of bounds: {at}"),
            (_, Some(Key::String(key))) => format!("no such key: {key}"),
            _ => "no such key".to_owned(),
        })
    }

    fn junction(&mut self, operands: &'a [Expr; 2], deciding: bool) -> Outcome<Value<'a>> {
        let mut junction = Junction { deciding, error: None };
        for operand in operands {
            if junction.is_decided_by(self.test(operand))? {
                return Ok(Value::Bool(deciding));
            }
        }
        junction.undecided()
    }

    fn binary(&mut self, operator: Operator, [left, right]: &'a [Expr; 2]) -> Outcome<Value<'a>> {
        operator.apply(&self.value(left)?, &self.value(right)?, self.meter)
    }

    fn call(&mut self, function: &Function, args: &'a [Expr]) -> Outcome<Value<'a>> {
        match args {
            [only] => function.call(&[self.value(only)?], self.meter),
            [first, second] => function.call(&[self.value(first)?, self.value(second)?], self.meter),
            _ => function.call(&args.iter().map(|arg| self.value(arg)).collect::<Outcome<Vec<_>>>()?, self.meter),
        }
    }

    fn or_else(&mut self, [first, second]: &'a [Expr; 2], wrap: fn(Value<'a>) -> Value<'a>) -> Outcome<Value<'a>> {
        self.optional(first)?.map_or_else(|| self.value(second), |value| Ok(wrap(value)))
    }

    fn flat_map(&mut self, [operand, body]: &'a [Expr; 2]) -> Outcome<Value<'a>> {
        let Some(value) = self.optional(operand)? else { return Ok(Value::Optional(None)) };
        self.variables.push(value);
        let result = self.value(body);
        self.variables.pop();
        result
    }

    fn looping(&mut self, looping: &'a Loop) -> Outcome<Value<'a>> {
        let range = self.value(&looping.range)?;
        if !matches!(range, Value::List(_) | Value::Map(_)) {
            return Err(Stop::no_overload("a macro", &[range]));
        }
        let mut junction = Junction { deciding: looping.fold == Fold::Exists, error: None };
        let mut results = Vec::new();
        for (key, value) in (0..).map_while(|position| entry_at(&range, position)) {
            let outer = self.variables.len();
            match (looping.binding, &range) {
                (Binding::Pair, _) => self.variables.extend([key.clone(), value]),
                (Binding::Single, Value::List(_)) => self.variables.push(value),
                (Binding::Single, _) => self.variables.push(key.clone()),
            }
            let result = self.turn(looping);
            self.variables.truncate(outer);
            if !matches!(looping.fold, Fold::All | Fold::Exists) {
                self.meter.values(1)?;
                results.extend(result?.map(|result| (key, result)));
            } else if let Some(result) = result.transpose()
                && junction.is_decided_by(result.and_then(as_bool))?
            {
                return Ok(Value::Bool(junction.deciding));
            }
        }
        self.fold(looping.fold, &range, junction, results)
    }

    /// The result of a loop's body, unless its filter leaves the turn out.
    fn turn(&mut self, looping: &'a Loop) -> Outcome<Option<Value<'a>>> {
        let is_kept = looping.filter.as_ref().map_or(Ok(true), |filter| self.test(filter))?;
        is_kept.then(|| self.value(&looping.body)).transpose()
    }

    /// The value of a loop that ran to its end. Each result comes with the index or key of its turn.
    fn fold(
        &mut self,
        fold: Fold,
        range: &Value<'a>,
        junction: Junction,
        results: Vec<(Value<'a>, Value<'a>)>,
    ) -> Outcome<Value<'a>> {
        let values = |results: Vec<_>| results.into_iter().map(|(_, value)| value);
        match (fold, range) {
            (Fold::All | Fold::Exists, _) => junction.undecided(),
            (Fold::ExistsOne, _) => {
                let holding = values(results).map(|it| as_bool(it).map(usize::from)).sum::<Outcome<usize>>()?;
                Ok(Value::Bool(holding == 1))
            }
            (Fold::List, _) => Ok(Value::list(values(results).collect())),
            (Fold::MapValues, _) => self.map_of(results),
            (Fold::MapEntries, _) => {
                let mut entries = Vec::new();
                for result in values(results) {
                    let Value::Map(map) = &result else { return Err(Stop::no_overload("a map's entries", &[result])) };
                    self.meter.values(2 * map.entries().len())?;
                    entries.extend_from_slice(map.entries());
                }
                self.map_of(entries)
            }
            (Fold::SortBy, Value::List(list)) => {
                sort_by_keys(&list.items, &Vec::from_iter(values(results)), self.meter)
            }
            (Fold::SortBy, _) => Err(Stop::no_overload("`sortBy`", std::slice::from_ref(range))),
        }
    }
}

fn as_bool(value: Value<'_>) -> Outcome<bool> {
    if let Value::Bool(value) = value { Ok(value) } else { Err(Stop::no_overload("a condition", &[value])) }
}

/// A list's index and item, or a map's key and value.
fn entry_at<'a>(range: &Value<'a>, position: usize) -> Option<(Value<'a>, Value<'a>)> {
    match range {
        Value::List(list) => Some((Value::count(position), list.items.get(position)?.clone())),
        Value::Map(map) => map.entries().get(position).cloned(),
        _ => None,
    }
}

fn member<'a>(operand: &Value<'a>, field: &Field) -> Outcome<Option<Value<'a>>> {
    match operand {
        Value::Object(object) => Ok(object.get(Key::String(&field.property)).cloned()),
        Value::Map(map) => Ok(map.get(Key::String(&field.key)).cloned()),
        _ => Err(Stop::no_overload(&format!("`.{}`", field.key), std::slice::from_ref(operand))),
    }
}

/// Selects or indexes. The result is optional after a `?`, and all along a chain that has had one.
fn part_of<'a>(
    operand: &Value<'a>,
    access: Access,
    find: impl FnOnce(&Value<'a>) -> Outcome<Option<Value<'a>>>,
    absence: impl FnOnce() -> String,
) -> Outcome<Value<'a>> {
    let find = |operand| find(operand)?.map(Value::readable).transpose();
    match (operand, access) {
        (Value::Optional(None), _) => Ok(Value::Optional(None)),
        (Value::Optional(Some(operand)), _) => find(operand).map(Value::optional),
        (_, Access::Optional) => find(operand).map(Value::optional),
        (_, Access::Plain) => find(operand)?.ok_or_else(|| Stop::Failed(absence())),
    }
}
