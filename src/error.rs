//! What can go wrong.

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an error; the C interface has a status for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A required pointer is NULL.
    Null,
    /// An array or buffer has the wrong length.
    Length,
    /// An input is NaN or infinite.
    NotFinite,
    /// A material parameter is missing, unknown, out of range or of no use to the model.
    Parameter,
    /// A material's text is not TOML.
    Syntax,
    /// The object would not fit in memory.
    Memory,
    /// This kind of object or material cannot do that.
    Unsupported,
    /// A snapshot is truncated, altered or from a newer version.
    Snapshot,
    /// Some other argument is out of range.
    Argument,
    /// The system would not start a thread.
    Threads,
    /// A defect in the library.
    Internal,
}

/// A failure, with a message that names its cause. The call that failed changed nothing.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.1)]
pub struct Error(Box<(ErrorKind, String)>);

impl Error {
    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, message: impl std::fmt::Display) -> Self {
        Self(Box::new((kind, message.to_string())))
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }
}

/// Makes an `Err` from an `ErrorKind` variant and a format string.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        Err($crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+)))
    };
}
pub(crate) use fail;

/// Nonzero in its top bit if the number is NaN or infinite. It works on the bits, because a host
/// may trap on comparing a NaN.
#[inline(always)]
fn exponent_overflow(value: f64) -> u64 {
    (value.to_bits() & f64::INFINITY.to_bits()) + (1 << 52)
}

#[inline(always)]
pub(crate) fn all_finite(values: &[f64]) -> bool {
    values.iter().fold(0, |any, &value| any | exponent_overflow(value)) >> 63 == 0
}

/// The error for `values`, which holds a number that is not finite.
#[cold]
pub(crate) fn not_finite(name: &str, values: &[f64]) -> Error {
    let index = values.iter().position(|&value| !all_finite(&[value])).unwrap_or(0);
    let message = format!("{name}[{index}] is {}; every value must be finite", values[index]);
    Error::new(ErrorKind::NotFinite, message)
}

/// Passes a finite number through.
pub(crate) fn finite(name: &str, value: f64) -> Result<f64> {
    if all_finite(&[value]) {
        Ok(value)
    } else {
        fail!(NotFinite, "{name} is {value}; it must be finite")
    }
}

/// A user's text, cut short and with control characters escaped, for a message.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
}
