//! The choices that YAML leaves to its reader.

/// The version of YAML whose rules tell booleans and numbers from strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum YamlVersion {
    /// As PyYAML has it: `yes` and `off` are booleans, `0644` is octal, and `1_000` and `1:30` are numbers.
    /// A bare `y` or `n` is a string.
    V1_1,
    /// With the core schema: `yes`, `off`, `1_000` and `1:30` are strings, and `0644` is 644.
    V1_2,
    /// Version 1.1 as kubectl and Helm have it: a bare `y` or `n` is a boolean too, and so is a key such as `on`, which
    /// becomes `true`. `0644` and `0o644` are octal, `1e3` is a number, and `1:30` is a string.
    Kubectl,
}

impl YamlVersion {
    /// Every version.
    pub const ALL: &[Self] = &[Self::V1_1, Self::V1_2, Self::Kubectl];

    /// The version's name: `1.1`, `1.2` or `kubectl`.
    pub fn name(self) -> &'static str {
        match self {
            Self::V1_1 => "1.1",
            Self::V1_2 => "1.2",
            Self::Kubectl => "kubectl",
        }
    }
}

/// What a tool's own tag, such as `!reference` or `!Ref`, does to its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum YamlTags {
    /// The tag is dropped, which leaves a collection or a string.
    #[default]
    Strip,
    /// The value is unknown: a validator reports only what is wrong whatever the tool puts there.
    /// To any other reader of the document, the value is as with [`Strip`](Self::Strip).
    Unchecked,
}

impl YamlTags {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Strip, Self::Unchecked];

    /// The choice's name: `strip` or `unchecked`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Strip => "strip",
            Self::Unchecked => "unchecked",
        }
    }
}
