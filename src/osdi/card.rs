//! The model card: a material's keys, and the initial state.

use super::device::{Label, label};
use crate::error::{fail, quoted};
use crate::{Material, Params, Result, Start};
use std::ffi::CStr;

pub const NUMBERS: usize = 8;
pub const WORDS: usize = 3;

/// The numbers, then the words.
pub const KEYS: &[Label; NUMBERS + WORDS] = &[
    label(c"ms", c"A/m", c"Saturation magnetization"),
    label(c"hk", c"A/m", c"Anisotropy field"),
    label(c"k", c"J/m^3", c"Anisotropy constant"),
    label(c"angle_deg", c"deg", c"Angle of aligned axes"),
    label(c"texture_deg", c"deg", c"Width of textured axes"),
    label(c"hk_spread", c"", c"Standard deviation of ln Hk"),
    label(c"alpha", c"", c"Mean field"),
    label(c"chi", c"", c"Linear background"),
    label(c"axes", c"", c"random, aligned, planar or textured"),
    label(c"method", c"", c"exact or explicit"),
    label(c"start", c"", c"demagnetized, positive or negative"),
];

/// `axes`, `method` and `start`.
pub type Words<'a> = [&'a CStr; WORDS];

pub struct Card {
    pub material: Material,
    pub start: Start,
}

impl Card {
    /// The material of an `earlier` card is kept if its keys are the same.
    pub fn new(
        numbers: [Option<f64>; NUMBERS],
        words: Words,
        earlier: Option<&Self>,
    ) -> Result<Self> {
        let [ms, hk, k, angle_deg, texture_deg, rest @ ..] = numbers;
        let [hk_spread, alpha, chi] = rest.map(|value| value.unwrap_or(0.0));
        let mut params = Params {
            ms,
            hk,
            k,
            angle_deg,
            texture_deg,
            hk_spread,
            alpha,
            chi,
            ..Params::default()
        };
        let [axes, method, start] = words.map(CStr::to_string_lossy);
        params.set("axes", &axes)?;
        params.set("method", &method)?;
        let material = match earlier {
            Some(card) if *card.material.params() == params => card.material.clone(),
            _ => Material::new(&params)?,
        };
        Ok(Self { material, start: parse_start(&start)? })
    }
}

fn parse_start(word: &str) -> Result<Start> {
    match word.to_ascii_lowercase().as_str() {
        "demagnetized" => Ok(Start::Demagnetized),
        "positive" => Ok(Start::Positive),
        "negative" => Ok(Start::Negative),
        _ => fail!(
            Parameter,
            "start is {}; it must be \"demagnetized\", \"positive\" or \"negative\"",
            quoted(word)
        ),
    }
}
