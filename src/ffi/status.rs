//! Statuses, messages, the version, and the one guard against panics.

use crate::{Error, ErrorKind, Result};
use libc::c_char;
use std::cell::Cell;
use std::ffi::CStr;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What a call returns: SWH_OK, or one of the SWH_ERROR values. The numbers never change.
pub type swh_status = i32;

/// Success.
pub const SWH_OK: swh_status = 0;
/// A required pointer is NULL.
pub const SWH_ERROR_NULL: swh_status = 1;
/// A length or a capacity is wrong.
pub const SWH_ERROR_LENGTH: swh_status = 2;
/// An input is NaN or infinite.
pub const SWH_ERROR_NOT_FINITE: swh_status = 3;
/// A material parameter is missing, unknown, out of range or of no use to the model.
pub const SWH_ERROR_PARAMETER: swh_status = 4;
/// A material's text is not TOML.
pub const SWH_ERROR_SYNTAX: swh_status = 5;
/// The object would not fit in memory.
pub const SWH_ERROR_MEMORY: swh_status = 6;
/// This kind of object or material cannot do that.
pub const SWH_ERROR_UNSUPPORTED: swh_status = 7;
/// A snapshot is truncated, altered or from a newer version.
pub const SWH_ERROR_SNAPSHOT: swh_status = 8;
/// Some other argument is out of range, misaligned or overlaps another.
pub const SWH_ERROR_ARGUMENT: swh_status = 9;
/// The system would not start a thread.
pub const SWH_ERROR_THREADS: swh_status = 10;
/// A defect in the library. Free the object, and please report it.
pub const SWH_ERROR_INTERNAL: swh_status = 11;

const FAILURES: [(ErrorKind, swh_status, &CStr); 11] = [
    (ErrorKind::Null, SWH_ERROR_NULL, c"a required pointer is NULL"),
    (ErrorKind::Length, SWH_ERROR_LENGTH, c"wrong length"),
    (ErrorKind::NotFinite, SWH_ERROR_NOT_FINITE, c"an input is NaN or infinite"),
    (ErrorKind::Parameter, SWH_ERROR_PARAMETER, c"bad material parameter"),
    (ErrorKind::Syntax, SWH_ERROR_SYNTAX, c"the material is not valid TOML"),
    (ErrorKind::Memory, SWH_ERROR_MEMORY, c"not enough memory"),
    (ErrorKind::Unsupported, SWH_ERROR_UNSUPPORTED, c"not supported by this object or material"),
    (ErrorKind::Snapshot, SWH_ERROR_SNAPSHOT, c"unreadable snapshot"),
    (ErrorKind::Argument, SWH_ERROR_ARGUMENT, c"bad argument"),
    (ErrorKind::Threads, SWH_ERROR_THREADS, c"cannot start threads"),
    (ErrorKind::Internal, SWH_ERROR_INTERNAL, c"internal error"),
];

const MESSAGE_BYTES: usize = 512;

thread_local! {
    // An array has no destructor, so a host may unload the library while its threads live on.
    static LAST_ERROR: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// Runs the body of a C function, turning errors and panics into a status.
#[inline(always)]
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> swh_status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => SWH_OK,
        Ok(Err(error)) => report(error),
        Err(panic) => report_panic(panic),
    }
}

#[cold]
#[inline(never)]
fn report_panic(panic: Box<dyn std::any::Any + Send>) -> swh_status {
    let text = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    report(Error::new(
        ErrorKind::Internal,
        format_args!("internal error: {}", text.unwrap_or("no message")),
    ))
}

#[cold]
#[inline(never)]
fn report(error: Error) -> swh_status {
    let mut text = error.to_string();
    while text.len() >= MESSAGE_BYTES {
        text.pop();
    }
    let mut message = [0; MESSAGE_BYTES];
    message[..text.len()].copy_from_slice(text.as_bytes());
    LAST_ERROR.set(message);
    FAILURES
        .iter()
        .find(|failure| failure.0 == error.kind())
        .map_or(SWH_ERROR_INTERNAL, |failure| failure.1)
}

/// The message of this thread's last failed call, in UTF-8, or "" if there has been none. It names
/// the argument, its value and the cure. The library owns it, and the next failure overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn swh_last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast_const().cast())
}

/// A short, static description of any status, for hosts that change threads between calls.
#[unsafe(no_mangle)]
pub extern "C" fn swh_status_message(status: swh_status) -> *const c_char {
    let other = if status == SWH_OK { c"success" } else { c"unknown status" };
    FAILURES.iter().find(|failure| failure.1 == status).map_or(other, |failure| failure.2).as_ptr()
}

/// The version of the running library, such as "1.2.3". Static. SWH_VERSION is the header's.
#[unsafe(no_mangle)]
pub extern "C" fn swh_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The same as major * 1000000 + minor * 1000 + patch. SWH_VERSION_NUMBER is the header's.
#[unsafe(no_mangle)]
pub extern "C" fn swh_version_number() -> i32 {
    let parts = [
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
    ];
    parts.iter().fold(0, |number, part| 1000 * number + part.parse().unwrap_or(0))
}
