//! `alpha`, against the same material without it.

use crate::oracle::{self, Axes};
use crate::support::*;
use proptest::prelude::*;
use swhyst::Start;

/// Creeps along the particles' own field x until x − α·m first reaches each applied field.
fn creep(keys: &str, alpha: f64, history: &[f64]) -> f64 {
    let mut plain = Point::new(keys, Start::Demagnetized);
    let (mut x, mut last, mut m) = (0.0, 0.0, 0.0);
    for &h in history {
        let direction = f64::signum(h - std::mem::replace(&mut last, h));
        let cell = std::cell::RefCell::new(&mut plain);
        let short = |x: f64| direction * (h - x + alpha * cell.borrow_mut().trial(x)[0]) > 0.0;
        while short(x + 1e-4 * direction) {
            x += 1e-4 * direction;
        }
        x = oracle::bisect(x, x + 1e-4 * direction, short);
        m = plain.step(x);
    }
    m
}

#[test]
fn a_demagnetizing_factor_shears_the_oracles_loop() {
    let mut point = Point::new("alpha = -0.5", Start::Demagnetized);
    let mut felt = Vec::new();
    for h in [1.2, -0.9, 0.75, -0.3, 0.0] {
        let m = point.step(h);
        felt.push(h - 0.5 * m);
        assert_near(m, oracle::ensemble(Axes::Random, 0.0, 0.0, &felt), tolerance::HISTORY, h);
    }
}

#[test]
fn a_square_loop_is_widened_by_positive_alpha_and_sheared_by_negative() {
    let widened = reduced("axes = 'aligned'; alpha = 0.5");
    assert_near(widened.coercivity().unwrap(), 1.5, tolerance::ROUNDING, "hc");
    let mut sheared = Point::new("axes = 'aligned'; alpha = -0.5", Start::Negative);
    let [m, slope] = sheared.trial(1.2);
    assert_near(m, 0.4, tolerance::ROUNDING, "m");
    assert_near(slope, 2.0, tolerance::ROUNDING, "slope");
    // A magnet that demagnetizes itself rests where its own field is the switching field.
    let thin = reduced("axes = 'aligned'; alpha = -4");
    assert_near(thin.remanence().unwrap(), 0.25, tolerance::ROUNDING, "mr");
}

#[test]
fn inside_a_backward_jump_m_falls_as_the_field_rises() {
    let angle = 85f64.to_radians();
    let x = oracle::switching_field(angle);
    let halfway = 0.5 * (oracle::in_well(angle, 1.0, x) + oracle::in_well(angle, -1.0, x));
    let mut point = Point::new("axes = 'aligned'; angle_deg = 85; alpha = 0.1", Start::Negative);
    let [m, slope] = point.trial(x - 0.1 * halfway);
    assert_near(m, halfway, tolerance::PARTICLE, "m");
    assert_near(slope, -10.0, tolerance::ROUNDING, "slope");
}

#[test]
fn a_mean_field_that_just_cancels_the_hard_axis_saturates_it() {
    let mut point = Point::new("axes = 'aligned'; angle_deg = 90; alpha = 1", Start::Positive);
    for h in [-1e-6, 1e-6, -3.0, 0.5] {
        assert_near(point.step(h), h.signum(), tolerance::PARTICLE, h);
    }
}

#[test]
fn a_very_strong_mean_field_holds_on_as_the_approach_to_saturation_predicts() {
    for strength in (6..=12).map(|decade| 10f64.powi(decade)) {
        // With m = 1 − 1/(15x²) − 2/(105x³), the fold is at x³ = 2β/15, where −h = β − 3x/2 − 1/7.
        let material = parse(&format!("ms = {strength:?}; hk = 1; alpha = 1")).unwrap();
        let expected = strength - 1.5 * (2.0 * strength / 15.0).cbrt() - 1.0 / 7.0;
        let allowed = 0.01 + strength * tolerance::MAJOR_LOOP;
        assert_near(material.coercivity().unwrap(), expected, allowed, strength);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn m_is_the_first_stable_state_in_the_direction_of_travel(
        keys in any_of(&[&CONTINUOUS[..3], &CONTINUOUS[4..8], &["hk_spread = 0.3", "hk_spread = 0.01"]]),
        alpha in prop_oneof![-1.0..3f64, 0.0..0.4], history in history()
    ) {
        let m = Point::new(&format!("{keys}; alpha = {alpha:?}"), Start::Demagnetized).follow(&history);
        assert_near(m, creep(keys, alpha, &history), tolerance::HISTORY, "m");
    }

    #[test]
    fn aligned_particles_avalanche_too(degrees in 0.0..70f64, alpha in 0.0..2f64, history in history()) {
        let keys = Axes::Aligned(degrees).keys();
        let m = Point::new(&format!("{keys}; alpha = {alpha:?}"), Start::Demagnetized).follow(&history);
        assert_near(m, creep(&keys, alpha, &history), tolerance::HISTORY, "m");
    }
}
