//! Why no parser was generated.

use std::path::Path;
use std::{fmt, io};

/// Why no parser was generated. It displays as the full report, with source lines.
pub struct Error {
    report: String,
    cause: Option<io::Error>,
}

impl Error {
    pub(super) fn report(report: &str) -> Self {
        Self { report: report.trim_end().to_owned(), cause: None }
    }

    pub(super) fn message(message: &str) -> Self {
        Self::report(&format!("error: {message}"))
    }

    pub(super) fn io(verb: &str, path: &Path, cause: io::Error) -> Self {
        let message = format!("cannot {verb} {}: {cause}", path.display());
        Self { cause: Some(cause), ..Self::message(&message) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

/// The report too, since this is what `unwrap` and a failing `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}", self.report)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause.as_ref().map(|cause| cause as _)
    }
}
