//! The library's formulas as plain functions of h, and ways to measure them.

use swhyst::Method::{self, Exact, Explicit};
use swhyst::formulas::{self, Curve};

/// The field range over which the paper averages is ±this.
pub const RANGE: f64 = 2.5;
/// A step in h that crosses a jump, and changes nothing else that is shown.
pub const NUDGE: f64 = 1e-12;
/// Every argument in this program is a finite field or an angle in the first quadrant.
pub const VALID: &str = "the argument is in range";

pub fn aligned(method: Method, curve: Curve, degrees: f64, h: f64) -> f64 {
    formulas::aligned_curve(method, curve, degrees.to_radians(), h).expect(VALID)
}

pub fn random(method: Method, curve: Curve, h: f64) -> f64 {
    formulas::random_curve(method, curve, h).expect(VALID)
}

pub fn switching_field(degrees: f64) -> f64 {
    formulas::switching_field(degrees.to_radians()).expect(VALID)
}

/// The printed ascending branch at one angle. For 90° the paper has an exact formula, which the
/// library uses; its figures show the general one there, which is the limit from below.
pub fn printed_aligned(degrees: f64, h: f64) -> f64 {
    aligned(Explicit, Curve::Ascending, degrees.min(90.0 - 1e-10), h)
}

/// The paper's |δ| at one angle.
pub fn aligned_error(degrees: f64, h: f64) -> f64 {
    (printed_aligned(degrees, h) - aligned(Exact, Curve::Ascending, degrees, h)).abs()
}

/// The paper's |δ| for random axes.
pub fn random_error(h: f64) -> f64 {
    (random(Explicit, Curve::Ascending, h) - random(Exact, Curve::Ascending, h)).abs()
}

pub fn largest_aligned_error(degrees: f64) -> f64 {
    largest(fields_around(switching_field(degrees)).map(|h| aligned_error(degrees, h)))
}

/// `steps + 1` evenly spaced values, with both ends.
pub fn grid(from: f64, to: f64, steps: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |step| from + (to - from) * f64::from(step) / f64::from(steps))
}

pub fn fields() -> impl Iterator<Item = f64> + Clone {
    grid(-RANGE, RANGE, 10_000)
}

/// The same, with both sides of a jump, where the errors are sharply peaked.
pub fn fields_around(jump: f64) -> impl Iterator<Item = f64> {
    let (below, above) = (jump - NUDGE, jump + NUDGE);
    let lower = fields().filter(move |&h| h < below);
    lower.chain([below, above]).chain(fields().filter(move |&h| h > above))
}

pub fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::MIN, f64::max)
}

pub fn mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().sum::<f64>() / values.count() as f64
}
