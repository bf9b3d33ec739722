use std::fmt;

/// A kind of report. It prints as its [name](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For people: each error with an excerpt of the source, then a summary.
    #[cfg(feature = "text")]
    Text,
    /// A line of JSON for each document, with its file, its status and its [`errors`](crate::errors).
    Json,
    /// A line for each document, from [`flag`](crate::flag).
    Flag,
    /// A line for each document, from [`basic`](crate::basic).
    Basic,
    /// A line for each document, from [`detailed`](crate::detailed).
    Detailed,
    /// A line for each document, from [`verbose`](crate::verbose).
    Verbose,
    /// A line for each document, from [`mysql`](crate::mysql).
    Mysql,
    /// A line for each document, from [`four_d`](crate::four_d).
    FourD,
    /// A GitHub Actions annotation for each error.
    Github,
    /// One SARIF 2.1.0 log, with a result for each error.
    Sarif,
    /// One JUnit XML report, with a test case for each document.
    Junit,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        #[cfg(feature = "text")]
        Self::Text,
        Self::Json,
        Self::Flag,
        Self::Basic,
        Self::Detailed,
        Self::Verbose,
        Self::Mysql,
        Self::FourD,
        Self::Github,
        Self::Sarif,
        Self::Junit,
    ];

    /// The name that the command line knows the format by.
    pub fn name(self) -> &'static str {
        match self {
            #[cfg(feature = "text")]
            Self::Text => "text",
            Self::Json => "json",
            Self::Flag => "flag",
            Self::Basic => "basic",
            Self::Detailed => "detailed",
            Self::Verbose => "verbose",
            Self::Mysql => "mysql",
            Self::FourD => "4d",
            Self::Github => "github",
            Self::Sarif => "sarif",
            Self::Junit => "junit",
        }
    }

    /// Whether the format needs an [`Outcome::Evaluated`](crate::Outcome::Evaluated) to be complete.
    /// Without one it has a flat list of errors, and no annotations.
    pub fn wants_evaluation(self) -> bool {
        matches!(self, Self::Basic | Self::Detailed | Self::Verbose)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
