//! One module for each subcommand: its flags, and what it does with them.

pub mod major_loop;
