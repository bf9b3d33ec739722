use plumbline_macros::validator;

#[validator]
struct NoPath;

#[validator(path = "a.json", format = true)]
struct Unknown;

#[validator(path = "a.json", path = "b.json")]
struct Twice;

#[validator(path = "a.json", draft = "8")]
struct Draft;

#[validator(path = "a.json", map("vendor" = "https://example.com/"))]
struct NoUrl;

#[validator(path = "a.json")]
enum NoStruct {}

fn main() {}
