//! The measurement file of `run`, `inspect` and `fit`.

use crate::measured::loops::{self, Loop};
use crate::measured::read::{Choices, Sweep};
use crate::measured::sample::Sample;
use crate::measured::text;
use crate::output::{note, warn};
use anyhow::{Context, Result};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Input {
    /// A magnetometer's file or any delimited table; - is standard input
    pub file: PathBuf,
    /// Take this one of the file's loops, counted from 1
    #[arg(long = "loop", value_name = "N")]
    number: Option<usize>,
    #[command(flatten)]
    choices: Choices,
}

impl Input {
    /// The fields alone, of the whole file or of the chosen loop.
    pub fn fields(&self) -> Result<Vec<f64>> {
        let sweep = self.read(false)?;
        match self.number {
            Some(_) => Ok(sweep.h[self.find_loops(&sweep)?[0].rows.clone()].to_vec()),
            None => Ok(sweep.h),
        }
    }

    /// The readings, with all their loops or the chosen one.
    pub fn loops(&self, sample: &Sample) -> Result<(Sweep, Vec<Loop>)> {
        let mut sweep = self.read(true)?;
        sample.convert(&mut sweep)?.inspect(|how| note(how));
        let loops = self.find_loops(&sweep)?;
        Ok((sweep, loops))
    }

    /// The file's name without its folder, cut to suit a title.
    pub fn name(&self) -> String {
        self.file.file_name().unwrap_or_default().to_string_lossy().chars().take(100).collect()
    }

    fn read(&self, needs_moment: bool) -> Result<Sweep> {
        let sweep = text::read(&self.file)
            .and_then(|text| Sweep::read(&text, &self.choices, needs_moment))
            .with_context(|| self.file.display().to_string())?;
        sweep.notes.iter().for_each(note);
        sweep.warnings.iter().for_each(warn);
        Ok(sweep)
    }

    fn find_loops(&self, sweep: &Sweep) -> Result<Vec<Loop>> {
        loops::find(sweep, self.number).with_context(|| self.file.display().to_string())
    }
}
