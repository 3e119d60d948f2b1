//! `swhyst inspect`: the figures of each loop in a file.

use crate::input::Input;
use crate::measured::figures::Figures;
use crate::measured::loops::Loop;
use crate::measured::read::Sweep;
use crate::measured::sample::Sample;
use crate::output::{self, warn};
use crate::report::{self, Entry, Unit};
use anyhow::Result;
use serde_json::{Value, json};

#[derive(clap::Args)]
pub struct Args {
    /// Report as JSON, in SI
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    sample: Sample,
}

pub fn execute(args: &Args) -> Result<()> {
    let (sweep, loops) = args.input.loops(&args.sample)?;
    let loops: Vec<_> = loops.iter().map(|found| (found, Figures::of(&sweep, found))).collect();
    for (found, figures) in &loops {
        let which =
            if loops.len() > 1 { format!("loop {}: ", found.number) } else { String::new() };
        figures.warnings.iter().for_each(|warning| warn(format_args!("{which}{warning}")));
    }
    if args.json {
        let loops = loops.iter().map(|(found, figures)| to_json(&sweep, found, figures));
        return output::print_json(&json!({
            "loops": loops.collect::<Vec<_>>(),
            "moment_unit": report::moment_unit(sweep.measure),
            "warnings": sweep.warnings,
        }));
    }
    output::print(|out| {
        loops.iter().try_for_each(|(found, figures)| {
            writeln!(out, "{}", found.summary(&sweep))?;
            report::write(out, &entries(figures), sweep.measure)
        })
    })
}

fn entries(figures: &Figures) -> Vec<Entry> {
    let squareness = figures.mr.zip(figures.ms.filter(|&ms| ms > 0.0)).map(|(mr, ms)| mr / ms);
    vec![
        Entry::new("hc", "Hc", Unit::Field, figures.hc),
        Entry::new("hc_corrected", "Hc, slope removed", Unit::Field, figures.hc_corrected),
        Entry::new("mr", "Mr", Unit::Moment, figures.mr),
        Entry::new("ms", "Ms", Unit::Moment, figures.ms),
        Entry::new("squareness", "Mr/Ms", Unit::Plain(""), squareness),
        Entry::new("slope", "high-field slope", Unit::Slope, figures.slope),
        Entry::new("area", "area", Unit::Energy, figures.area),
        Entry::new("noise", "noise", Unit::Moment, Some(figures.noise)),
    ]
}

fn to_json(sweep: &Sweep, found: &Loop, figures: &Figures) -> Value {
    let mut object = json!({
        "loop": found.number,
        "points": found.rows.len(),
        "initial_points": found.cycle().start - found.rows.start,
        "h_max": found.peak_field(sweep),
        "temperature": found.temperature(sweep),
        "crossings": figures.crossings,
        "warnings": figures.warnings,
    });
    for entry in entries(figures) {
        object[entry.key] = json!(entry.value);
    }
    object
}
