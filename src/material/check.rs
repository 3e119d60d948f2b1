//! The limits on parameters, and the combinations that make sense.

use super::{Axes, Method, Params};
use crate::error::{all_finite, fail, quoted};
use crate::{MU0, Result};
use std::ops::RangeInclusive;

/// Ms and Hk. The range keeps every product of them, and of a field, far from overflow.
pub(crate) const SCALE: RangeInclusive<f64> = 1e-20..=1e20;
const MAX_DIRECTIONS: usize = 1 << 20;

pub(super) fn finite_parameter(key: &str, value: f64) -> Result<f64> {
    if all_finite(&[value]) {
        return Ok(value);
    }
    fail!(Parameter, "{} is {value}; it must be finite", quoted(key))
}

fn within(key: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64> {
    if range.contains(&finite_parameter(key, value)?) {
        return Ok(value);
    }
    fail!(Parameter, "{key} is {value:?}; it must be from {:?} to {:?}", range.start(), range.end())
}

/// Ms and Hk of a valid material.
pub(super) fn check(params: &Params) -> Result<(f64, f64)> {
    let Some(ms) = params.ms else {
        return fail!(Parameter, "ms is missing; give the saturation magnetization in A/m");
    };
    within("ms", ms, SCALE)?;
    let hk = match (params.hk, params.k) {
        (Some(hk), None) => within("hk", hk, SCALE)?,
        (None, Some(k)) => {
            within("hk, from k and ms,", 2.0 * within("k", k, 1e-60..=1e60)? / (MU0 * ms), SCALE)?
        }
        (None, None) => return fail!(Parameter, "hk is missing; give hk in A/m, or k in J/m3"),
        (Some(_), Some(_)) => return fail!(Parameter, "both hk and k are given; give one of them"),
    };
    within("hk_spread", params.hk_spread, 0.0..=1.5)?;
    within("alpha", params.alpha, -1e6..=1e6)?;
    within("chi", params.chi, -0.999_999..=1e12)?;
    check_axes(params)?;
    check_method(params)?;
    Ok((ms, hk))
}

fn check_axes(params: &Params) -> Result<()> {
    let axes = params.axes.name();
    match params.angle_deg {
        Some(angle) if params.axes == Axes::Aligned => _ = finite_parameter("angle_deg", angle)?,
        Some(_) => {
            return fail!(Parameter, "angle_deg needs axes = \"aligned\", but axes is \"{axes}\"");
        }
        None => {}
    }
    match (params.texture_deg, params.axes == Axes::Textured) {
        (Some(width), true) => _ = within("texture_deg", width, 0.01..=1e6)?,
        (Some(_), false) => {
            return fail!(
                Parameter,
                "texture_deg needs axes = \"textured\", but axes is \"{axes}\""
            );
        }
        (None, true) => {
            return fail!(Parameter, "texture_deg is missing; axes = \"textured\" needs it");
        }
        (None, false) => {}
    }
    match params.directions {
        Some(_) if params.axes == Axes::Aligned => {
            fail!(Parameter, "directions is for ensembles; axes = \"aligned\" has one direction")
        }
        Some(count) if !(1..=MAX_DIRECTIONS).contains(&count) => {
            fail!(Parameter, "directions is {count}; it must be from 1 to {MAX_DIRECTIONS}")
        }
        _ => Ok(()),
    }
}

fn check_method(params: &Params) -> Result<()> {
    let beyond_the_paper = [
        ("axes = \"planar\"", params.axes == Axes::Planar),
        ("axes = \"textured\"", params.axes == Axes::Textured),
        ("hk_spread", params.hk_spread != 0.0),
        ("alpha", params.alpha != 0.0),
        ("directions", params.directions.is_some()),
    ];
    match beyond_the_paper.into_iter().find(|&(_, given)| given) {
        Some((what, _)) if params.method == Method::Explicit => {
            fail!(
                Parameter,
                "method = \"explicit\" has no formulas for {what}; use method = \"exact\""
            )
        }
        _ => Ok(()),
    }
}
