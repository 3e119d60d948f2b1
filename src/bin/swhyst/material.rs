//! A material from a file, from flags, or from both.

use crate::measured::text;
use crate::output::note;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use swhyst::{Material, Params};

#[derive(clap::Args)]
#[command(next_help_heading = "Material (numbers are SI, or carry a unit: --hk \"50 mT\")")]
pub struct MaterialArgs {
    /// A material file; the flags below override its keys
    #[arg(long, value_name = "F.toml")]
    material: Option<PathBuf>,
    /// Saturation magnetization, A/m
    #[arg(long, allow_hyphen_values = true)]
    ms: Option<String>,
    /// Anisotropy field, A/m; the median if there is a spread
    #[arg(long, allow_hyphen_values = true)]
    hk: Option<String>,
    /// Anisotropy constant, J/m3, in place of --hk
    #[arg(long, allow_hyphen_values = true)]
    k: Option<String>,
    /// Easy axes: random, aligned, planar or textured [default: random]
    #[arg(long)]
    axes: Option<String>,
    /// For aligned axes, their angle from the field [default: 0]
    #[arg(long, alias = "angle_deg", value_name = "DEGREES", allow_hyphen_values = true)]
    angle_deg: Option<String>,
    /// For textured axes, their width about the field
    #[arg(long, alias = "texture_deg", value_name = "DEGREES", allow_hyphen_values = true)]
    texture_deg: Option<String>,
    /// exact, or explicit for the paper's formulas as printed [default: exact]
    #[arg(long)]
    method: Option<String>,
    /// Standard deviation of ln Hk [default: 0]
    #[arg(long, alias = "hk_spread", value_name = "SPREAD", allow_hyphen_values = true)]
    hk_spread: Option<String>,
    /// Mean field: particles feel H + alpha*M [default: 0]
    #[arg(long, allow_hyphen_values = true)]
    alpha: Option<String>,
    /// Linear background: chi*H is added to M [default: 0]
    #[arg(long, allow_hyphen_values = true)]
    chi: Option<String>,
}

impl MaterialArgs {
    pub fn file(&self) -> Option<&Path> {
        self.material.as_deref()
    }

    pub fn build(&self) -> Result<Material> {
        let mut params = match self.file() {
            Some(path) => read(path).with_context(|| path.display().to_string())?,
            None => Params::default(),
        };
        self.override_keys(&mut params)?;
        if self.material.is_none() && [params.ms, params.hk, params.k] == [None; 3] {
            note("no --ms and --hk: both are 1, so H stands for H/Hk and M for M/Ms");
            (params.ms, params.hk) = (Some(1.0), Some(1.0));
        }
        Ok(Material::new(&params)?)
    }

    fn override_keys(&self, params: &mut Params) -> Result<()> {
        // A flag also displaces the keys of the file that would contradict it.
        if self.hk.is_some() || self.k.is_some() {
            (params.hk, params.k) = (None, None);
        }
        if let Some(axes) = &self.axes
            && !axes.trim().eq_ignore_ascii_case(params.axes.name())
        {
            (params.angle_deg, params.texture_deg) = (None, None);
        }
        let flags = [
            ("ms", &self.ms),
            ("hk", &self.hk),
            ("k", &self.k),
            ("axes", &self.axes),
            ("angle_deg", &self.angle_deg),
            ("texture_deg", &self.texture_deg),
            ("method", &self.method),
            ("hk_spread", &self.hk_spread),
            ("alpha", &self.alpha),
            ("chi", &self.chi),
        ];
        set_keys(params, &flags)
    }
}

/// Sets each key whose flag was given.
pub fn set_keys(params: &mut Params, flags: &[(&str, &Option<String>)]) -> Result<()> {
    for (key, value) in flags {
        if let Some(value) = value {
            params.set(key, value)?;
        }
    }
    Ok(())
}

fn read(path: &Path) -> Result<Params> {
    Ok(Params::from_toml(&text::read(path)?)?)
}
