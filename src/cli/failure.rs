//! Errors as the program words them.

use qualex::Error;
use qualex::io::Labels;
use std::io::ErrorKind;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    Input(String),
    Usage(String),
    /// Whoever read the output has gone, which is no fault.
    ClosedPipe,
}

impl Failure {
    /// Like `from`, but an infeasible pair is named as the files name it.
    pub fn labelled(error: Error, labels: &Labels, file: &str) -> Self {
        match error {
            Error::Infeasible { first, second, reason, .. } => {
                let [first, second] = [first, second].map(|v| labels.name(v).unwrap_or_default());
                Self::Input(format!(
                    "{file}: not a solution: vertices {first} and {second} {reason}"
                ))
            }
            Error::Restriction { first, second, reason, .. } => {
                let name = |v| labels.name(v).unwrap_or_default();
                Self::Input(match second {
                    Some(second) => {
                        format!("vertices {} and {} {reason}", name(first), name(second))
                    }
                    None => format!("vertex {} {reason}", name(first)),
                })
            }
            other => other.into(),
        }
    }

    pub fn message(self) -> String {
        match self {
            Self::Input(message) | Self::Usage(message) => message,
            Self::ClosedPipe => String::new(),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match &error {
            Error::Io { source, .. } if source.kind() == ErrorKind::BrokenPipe => Self::ClosedPipe,
            Error::InvalidArgument(message) => Self::Usage(message.clone()),
            Error::TooLarge { limit: Some(_), .. } => {
                Self::Input(format!("{error} (--memory-limit sets it)"))
            }
            _ => Self::Input(error.to_string()),
        }
    }
}
