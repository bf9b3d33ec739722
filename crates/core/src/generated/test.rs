//! The few kinds of test that code is generated for.

/// The position of a [`Test`] in an [`Outline`](super::Outline).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TestId(pub usize);

impl TestId {
    pub const PASS: Self = Self(0);
    pub const FAIL: Self = Self(1);
}

/// A question about one value. Only `ByShape` is asked of a value of any shape. The rest know theirs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Always(bool),
    /// The test for each set of shapes, which is given as their bits. Other shapes fail.
    ByShape(Vec<(u8, TestId)>),
    All(Vec<TestId>),
    Any(Vec<TestId>),
    One(Vec<TestId>),
    If {
        condition: TestId,
        then: TestId,
        otherwise: TestId,
    },
    /// The check with this number, which the evaluator runs.
    Delegated(usize),
    /// The range is never empty.
    Within {
        measure: Measure,
        least: i64,
        most: i64,
    },
    Boolean(bool),
    /// The string is one of these. No two are the same.
    Among(Vec<String>),
    Items {
        prefix: Vec<TestId>,
        rest: TestId,
    },
    Contains {
        item: TestId,
        least: u64,
        most: Option<u64>,
    },
    /// Of the members that are not `named`, a key that passes the first test of a pattern needs a value that passes
    /// the second, and a key that passes none needs one that passes `additional`.
    Members {
        named: Vec<(String, Member)>,
        patterns: Vec<(TestId, TestId)>,
        additional: TestId,
    },
    /// Every key passes.
    Keys(TestId),
    Has(String),
    /// The value of the member `name` chooses the object's test.
    Select {
        name: String,
        tags: Tags,
        cases: Vec<TestId>,
        other: TestId,
        absent: TestId,
    },
}

/// A number that is read from a value at no cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    /// Items or members.
    Children,
    /// A string's bytes.
    Bytes,
    /// An integer's value. A long one is within no range.
    Integer,
}

/// All that an object asks of a member that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub value: TestId,
    pub is_required: bool,
}

/// How a [`Test::Select`] finds the position of its case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Tags {
    /// The string of each case. Of two that are the same, the first counts.
    Strings(Vec<String>),
    /// By the table of the delegated check with this number.
    Delegated(usize),
}
