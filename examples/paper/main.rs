//! Redraws Figures 2 to 7 of Savin and Koksharov, "Approximate explicit formulas for
//! Stoner–Wohlfarth hysteresis loops", and measures each accuracy that the paper claims.
//!
//! Usage: `cargo run --example paper [FOLDER]`. The default folder is `target/examples`.

mod claims;
mod curves;
mod figures;
mod plot;

use anyhow::{Context, Result};
use std::{env, fs, path::PathBuf};

fn main() -> Result<()> {
    let folder = PathBuf::from(env::args_os().nth(1).unwrap_or("target/examples".into()));
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    for (number, panels) in (2..).zip(figures::all()) {
        let path = folder.join(format!("paper-figure-{number}.svg"));
        fs::write(&path, plot::to_svg(&panels)?)
            .with_context(|| format!("cannot write {}", path.display()))?;
        eprintln!("Wrote {}", path.display());
    }

    println!("| {:<52} | {:<12} | {:>8} |", "Quantity", "The paper", "Measured");
    println!("|{:-<54}|{:-<14}|{:->10}|", "", "", ":");
    for claims::Claim { quantity, claimed, measured } in claims::all() {
        println!("| {quantity:<52} | {claimed:<12} | {measured:>8.3} |");
    }
    Ok(())
}
