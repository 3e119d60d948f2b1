//! `swhyst run`: a material's response to the fields in a file.

use crate::input::Input;
use crate::material::MaterialArgs;
use crate::output::Files;
use crate::plot::{Ink, Series};
use crate::response::{self, Response};
use anyhow::Result;
use std::path::PathBuf;
use swhyst::Start;

#[derive(clap::Args)]
pub struct Args {
    /// The state at zero field, before the first row
    #[arg(long, default_value = "demagnetized", ignore_case = true)]
    start: State,
    /// Draw M against H in this file
    #[arg(long, value_name = "F.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    material: MaterialArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum State {
    Positive,
    Negative,
    Demagnetized,
}

pub fn execute(args: &Args) -> Result<()> {
    let inputs = [Some(args.input.file.as_path()), args.material.file()];
    let mut files = Files::plan(&inputs, &[args.plot.as_deref()])?;
    let material = args.material.build()?;
    let start = match args.start {
        State::Positive => Start::Positive,
        State::Negative => Start::Negative,
        State::Demagnetized => Start::Demagnetized,
    };
    let response = Response::new(&material, start, args.input.fields()?)?;
    if let Some(path) = &args.plot {
        let series = vec![Series::line("model", Ink::Blue, &response.h, &response.m)];
        files.stage(path, &response::figure(&material, series).to_svg()?)?;
    }
    files.commit()?;
    response::note_major_loop(&material)?;
    response.print()
}
