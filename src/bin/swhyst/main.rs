//! The `swhyst` command.

#![forbid(unsafe_code)]

mod commands;
mod material;
#[path = "../../measured/mod.rs"]
mod measured;
mod output;
mod plot;
mod response;

use clap::Parser;
use std::process::ExitCode;

/// The Stoner–Wohlfarth hysteresis model: draw its loops, drive it, and fit it to measurements.
#[derive(Parser)]
#[command(name = "swhyst", version)]
enum Command {
    /// Write a material's initial curve and major loop as CSV
    Loop(commands::major_loop::Args),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Loop(args) => commands::major_loop::execute(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}
