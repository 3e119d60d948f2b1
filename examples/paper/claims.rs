//! Each number that the paper gives for its accuracy, and some that it does not give.

use crate::curves::*;
use swhyst::Method::{Exact, Explicit};
use swhyst::formulas::{self, Curve::Ascending, Curve::Initial};

pub struct Claim {
    pub quantity: String,
    pub claimed: &'static str,
    pub measured: f64,
}

fn claim(quantity: impl Into<String>, claimed: &'static str, measured: f64) -> Claim {
    Claim { quantity: quantity.into(), claimed, measured }
}

pub fn all() -> impl Iterator<Item = Claim> {
    [one_angle(), region_one(), random_axes()].into_iter().flatten()
}

fn one_angle() -> Vec<Claim> {
    let worst = largest(grid(0.0, 90.0, 180).map(largest_aligned_error));
    let mut claims = vec![
        claim("One angle: largest error, any angle", "up to 0.3", worst),
        claim("90°, general formula: largest error", "up to 0.16", largest_aligned_error(90.0)),
    ];
    for limit in [0.01, 0.05] {
        for degrees in [30.0, 80.0] {
            let share = mean(fields().map(|h| f64::from(aligned_error(degrees, h) > limit)));
            let quantity = format!("{degrees}°: share of the range with an error over {limit}");
            claims.push(claim(quantity, "only at hsw", share));
        }
    }
    let step = jump(|h| printed_aligned(30.0, h), 1.5);
    let slope = aligned(Explicit, Initial, 90.0, 1e-6) / 1e-6;
    claims.push(claim("30°: jump at h = 1.5", "small", step));
    claims.push(claim("90°: initial slope", "1", slope));
    claims
}

/// The paper compares three forms of Region I, and adopts the first.
fn region_one() -> Vec<Claim> {
    let third = |h| random(Explicit, Ascending, h);
    let logarithmic = |h| formulas::random_logarithmic(Ascending, h).expect(VALID);
    // The logarithmic form with ln(1 − h) ≈ −h − h²/2.
    let second = |h: f64| 0.5 * h * h + h - 0.5;
    let forms: [(&str, &dyn Fn(f64) -> f64, _, _); 3] = [
        ("third order", &third, "under 0.05", "0.04"),
        ("logarithmic", &logarithmic, "up to 0.13", "0.12"),
        ("second order", &second, "up to 0.12", "0.18"),
    ];
    let exact = |h| random(Exact, Ascending, h);
    let hc = zero_crossing(exact);
    let mut claims = Vec::new();
    for (name, form, error, hc_error) in forms {
        let worst = largest(grid(-0.75, 0.5, 2500).map(|h| (form(h) - exact(h)).abs()));
        claims.push(claim(format!("Region I, {name}: largest error"), error, worst));
        // The adopted form hands over to Region II at 0.5, which is where it reaches zero.
        let crossing = if form(0.5).abs() < NUDGE { 0.5 } else { zero_crossing(form) };
        let miss = (crossing / hc - 1.0).abs();
        claims.push(claim(format!("Region I, {name}: relative error of hc"), hc_error, miss));
    }
    claims
}

fn random_axes() -> Vec<Claim> {
    let printed = |h| random(Explicit, Ascending, h);
    let worst = largest(fields_around(0.5).map(random_error));
    let share = mean(fields().map(|h| f64::from(random_error(h) > 0.05)));
    let mut claims = vec![
        claim("Random: exact hc", "0.48", zero_crossing(|h| random(Exact, Ascending, h))),
        claim("Random: last zero crossing of the printed branch", "0.5", zero_crossing(printed)),
        claim("Random: share of the range with an error over 0.05", "only at 0.5", share),
        claim("Random: largest error", "not given", worst),
        claim("Random: initial slope", "2/3", random(Explicit, Initial, 1e-6) / 1e-6),
    ];
    for join in [-0.75, 0.5, 0.75] {
        claims.push(claim(format!("Random: jump at h = {join}"), "not given", jump(printed, join)));
    }
    claims
}

fn jump(curve: impl Fn(f64) -> f64, h: f64) -> f64 {
    curve(h + NUDGE) - curve(h - NUDGE)
}

/// The largest field below 0.7 at which an ascending branch is negative.
fn zero_crossing(curve: impl Fn(f64) -> f64) -> f64 {
    largest(grid(0.3, 0.7, 40_000).filter(|&h| curve(h) < 0.0))
}
