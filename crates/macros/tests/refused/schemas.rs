use plumbline_macros::validator;

#[validator(path = "malformed.json")]
struct Malformed;

#[validator(path = "wrong.json")]
struct Wrong;

#[validator(path = "refers.json")]
struct Refers;

#[validator(path = "remote.json")]
struct Remote;

#[validator(path = "lost.json")]
struct Lost;

#[validator(path = "unclaimed.json")]
struct Unclaimed;

fn main() {
    Wrong::is_valid_json("{}");
}
