//! The astroid, where a well vanishes: h∥ = −cos³a and h⊥ = sin³a, with a the moment's tilt.
//!
//! The equilibrium quartic has a double root there, so what remains is a quadratic, and the
//! moment after the jump and the energy lost in it both have closed forms.

use super::angle::Angle;
use std::f64::consts::{FRAC_PI_2, PI};

/// The tilt a of the moment from its axis as its well vanishes: tan³a = tan θH.
fn fold_tilt(axis: Angle) -> Angle {
    let (cos, sin) = (libm::cbrt(axis.cos), libm::cbrt(axis.sin));
    let norm = libm::hypot(cos, sin);
    Angle { cos: cos / norm, sin: sin / norm }
}

/// (sin^(2/3) θH + cos^(2/3) θH)^(−3/2), in a form that is exact at 0°, 45° and 90°.
pub(crate) fn switching_field(axis: Angle) -> f64 {
    let ratio = libm::cbrt(axis.cos.min(axis.sin) / axis.cos.max(axis.sin));
    let square = ratio * ratio;
    (1.0 - square + square * square).sqrt() / (1.0 + square)
}

/// cos 2θ of the smaller angle that switches at h: the paper's √(1 − 4(1 − h²)³/27h⁴), factored
/// so that rounding cannot make the radicand negative at h = 1/2.
pub(crate) fn switching_cosine(h: f64) -> f64 {
    let square = h * h;
    (square + 2.0) / square * ((2.0 * h - 1.0) * (2.0 * h + 1.0) / 27.0).sqrt()
}

/// The two angles whose switching field is h, for `1/2 <= h <= 1`.
pub(crate) fn inverse(h: f64) -> [f64; 2] {
    let gap = (1.0 - h) * (1.0 + h);
    let sine = 2.0 * gap * (gap / 27.0).sqrt() / (h * h);
    let smaller = 0.5 * libm::atan2(sine, switching_cosine(h));
    [smaller, FRAC_PI_2 - smaller]
}

/// The moment's angle from the positive axis just before and just after it switches upward.
pub(crate) fn jump_angles(axis: Angle) -> [f64; 2] {
    let tilt = fold_tilt(axis);
    let Angle { cos, sin } = tilt;
    let root = (1.0 - sin * sin * cos * cos).sqrt();
    let after = libm::atan2(sin * (root - cos * cos), cos * (root + sin * sin));
    [PI - tilt.radians(), after]
}

/// The energy lost in a jump at the point of the astroid with these squared components.
#[inline(always)]
pub(crate) fn jump_loss(along_squared: f64, across_squared: f64) -> f64 {
    let square = (2.0 + along_squared + across_squared) / 3.0;
    let loss = square * square.sqrt() + (along_squared - across_squared) * (1.5 / square - 0.5);
    loss.max(0.0)
}

/// The energy that one particle loses each time a field along a fixed line switches it.
pub(crate) fn switching_loss(axis: Angle) -> f64 {
    let h = switching_field(axis);
    let (along, across) = (h * axis.cos, h * axis.sin);
    jump_loss(along * along, across * across)
}
