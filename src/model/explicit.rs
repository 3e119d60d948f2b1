//! The formulas of Savin and Koksharov as printed, with their derivatives.
//!
//! Only ascending branches stand here: a descending one is its mirror image, −m(−h).

use super::angle::Angle;
use super::{Sample, astroid, side};
use std::f64::consts::PI;

/// Where the fixed-angle loop changes to the high-field formula.
const FIXED_JOIN: f64 = 1.5;
/// Where the random-axes loop changes to Region III.
const RANDOM_JOIN: f64 = 0.75;

/// The low-field tilt in the positive well, and its derivative. On the easy axis the printed
/// quotient is 0/0 at the cusp, and its limit is 0.
fn low_field_tilt(axis: Angle, h: f64) -> Sample {
    let stiffness = 1.0 + h * axis.cos;
    let inverse = 1.0 / stiffness.abs().max(1e-100).copysign(stiffness);
    Sample::new(h * axis.sin * inverse, axis.sin * inverse * inverse)
}

/// The moment's angle before it switches upward, at low field.
pub(crate) fn angle_before_switching(axis: Angle, h: f64) -> f64 {
    PI + low_field_tilt(axis, -h).value
}

/// The moment's angle after it has switched upward, at low field.
pub(crate) fn angle_after_switching(axis: Angle, h: f64) -> f64 {
    low_field_tilt(axis, h).value
}

/// The moment's angle at high positive field.
pub(crate) fn angle_at_high_field(axis: Angle, h: f64) -> f64 {
    axis.radians() - axis.sin * axis.cos / h
}

/// One particle in the positive well, for h > −hsw.
pub(crate) fn positive_well(axis: Angle, h: f64) -> Sample {
    if axis.cos == 0.0 {
        return Sample::new(h.clamp(-1.0, 1.0), if h.abs() <= 1.0 { 1.0 } else { 0.0 });
    }
    if h > FIXED_JOIN {
        let sine = axis.sin * axis.cos / h;
        let m = (1.0 - sine * sine).sqrt();
        return Sample::new(m, sine * sine / (h * m));
    }
    let tilt = low_field_tilt(axis, h);
    let (sin, cos) = libm::sincos(tilt.value);
    Sample::new(cos * axis.cos + sin * axis.sin, (cos * axis.sin - sin * axis.cos) * tilt.slope)
}

/// The ascending branch for random axes. The paper prints Region III for the outgoing half only;
/// the returning half takes the same formula.
pub(crate) fn random_ascending(h: f64) -> Sample {
    if h.abs() > RANDOM_JOIN {
        region_three(h)
    } else if h > 0.5 {
        region_two(h)
    } else {
        Sample::new(((h / 3.0 + 0.5) * h + 2.0 / 3.0) * h - 0.5, (h + 1.0) * h + 2.0 / 3.0)
    }
}

fn region_two(h: f64) -> Sample {
    let (square, rest) = (h * h, 2.0 - h * h);
    let root = square * astroid::switching_cosine(h);
    let root_slope = (2.0 * h * square + 4.0 / 9.0 * h * (1.0 - square).powi(2)) / root;
    let log = libm::log((1.0 - h) * (rest + root) / (rest - root));
    let log_slope = (root_slope - 2.0 * h) / (rest + root) + (root_slope + 2.0 * h) / (rest - root)
        - 1.0 / (1.0 - h);
    let factor = 1.0 / square - 1.0;
    Sample::new(1.0 / h + factor * log, factor * log_slope - (1.0 + 2.0 * log / h) / square)
}

fn region_three(h: f64) -> Sample {
    let inverse = 1.0 / h.abs();
    let square = inverse * inverse;
    Sample::new(
        side(h) * (1.0 - square / 15.0 - square * square / 315.0),
        inverse * square * (2.0 / 15.0 + 4.0 / 315.0 * square),
    )
}

/// Region I before its logarithm is expanded, (1/h² − 1)·ln(1 − h) + 1/h, for h < 1.
pub(crate) fn random_logarithmic(h: f64) -> f64 {
    if h.abs() > 0.05 {
        return ((1.0 / h).powi(2) - 1.0) * libm::log1p(-h) + 1.0 / h;
    }
    // The two terms cancel near zero; this is their series, to rounding.
    let series = (1..=12).rev().fold(0.0, |sum, n| (sum + 2.0 / f64::from(n * (n + 2))) * h);
    series - 0.5
}

/// The share of the remanence of random axes that switches above h ≥ 0: 1 − cos 2θI.
pub(crate) fn bistable_share(h: f64) -> Sample {
    if h <= 0.5 {
        return Sample::new(1.0, 0.0);
    }
    if h >= 1.0 {
        return Sample::new(0.0, 0.0);
    }
    // Through sin² 2θI = factor·gap, which keeps its digits near h = 1.
    let (gap, cosine) = ((1.0 - h) * (1.0 + h), astroid::switching_cosine(h));
    let factor = 4.0 / 27.0 * (gap / (h * h)).powi(2);
    Sample::new(factor * gap / (1.0 + cosine), -factor * (h * h + 2.0) / (h * cosine))
}
