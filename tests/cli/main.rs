//! The `swhyst` command, run as a user would on files that these tests generate.

mod fit;
mod harness;
mod inspect;
mod oracle;
mod outputs;
mod reading;
mod refusals;
mod response;
