//! One module for each subcommand: its flags, and what it does with them.

pub mod fit;
pub mod inspect;
pub mod major_loop;
pub mod run;
