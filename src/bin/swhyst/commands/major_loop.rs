//! `swhyst loop`: the initial curve and the major loop.

use crate::material::MaterialArgs;
use crate::output::Files;
use crate::plot::{Ink, Series};
use crate::response::{self, Response};
use anyhow::{Result, ensure};
use std::path::PathBuf;
use swhyst::units::Quantity;
use swhyst::{Material, Start};

#[derive(clap::Args)]
pub struct Args {
    /// The largest field, such as "200 mT" [default: enough to close the loop]
    #[arg(long, value_name = "FIELD", allow_hyphen_values = true)]
    h_max: Option<String>,
    /// The steps from zero to the largest field; the table has five times as many
    #[arg(long, value_name = "N", default_value_t = 200)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    steps: u32,
    /// Draw the curves in this file
    #[arg(long, value_name = "F.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    material: MaterialArgs,
}

pub fn execute(args: &Args) -> Result<()> {
    let mut files = Files::plan(&[args.material.file()], &[args.plot.as_deref()])?;
    let material = args.material.build()?;
    let peak = match &args.h_max {
        Some(text) => Quantity::Field.parse("--h-max", text)?,
        None => closing_field(&material),
    };
    ensure!(peak > 0.0 && peak <= 1e60, "--h-max is {peak:?} A/m; it must be above 0, up to 1e60");

    let steps = i64::from(args.steps);
    let sweep = (0..steps).chain((1 - steps..=steps).rev()).chain(-steps..=steps);
    let fields = sweep.map(|step| peak * step as f64 / steps as f64).collect();
    let response = Response::new(&material, Start::Demagnetized, fields)?;

    if let Some(path) = &args.plot {
        let (h, m, tip) = (&response.h, &response.m, args.steps as usize);
        let series = vec![
            Series::line("initial curve", Ink::Orange, &h[..=tip], &m[..=tip]),
            Series::line("loop", Ink::Blue, &h[tip..], &m[tip..]),
        ];
        files.stage(path, &response::figure(&material, series).to_svg()?)?;
    }
    files.commit()?;
    response::note_major_loop(&material)?;
    response.print()
}

/// A field that switches all but a thousandth of the particles, whatever their mean field.
fn closing_field(material: &Material) -> f64 {
    let params = material.params();
    material.hk() * (3.0 * params.hk_spread).exp().max(2.0) + params.alpha.abs() * material.ms()
}
