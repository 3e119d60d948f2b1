//! Scalar ensembles against quadrature.

use crate::oracle::{self, Axes};
use crate::support::*;
use proptest::prelude::*;
use swhyst::Start;

#[test]
fn the_ascending_branch_has_the_reference_values() {
    for [h, exact, explicit] in rows(include_str!("../reference/random_ascending.csv")) {
        assert_near(Point::new("", Start::Negative).step(h), exact, tolerance::MAJOR_LOOP, h);
        assert_near(
            Point::new(EXPLICIT[0], Start::Negative).step(h),
            explicit,
            tolerance::PRINTED,
            h,
        );
    }
}

#[test]
fn the_reference_histories_are_met() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../reference/histories.json")).unwrap();
    assert_eq!(cases.len(), 22);
    for case in cases {
        let keys = format!("axes = {}; hk_spread = {}", case["axes"], case["hk_spread"]);
        let starts = [Start::Negative, Start::Demagnetized, Start::Positive];
        let start = starts[(case["start"].as_i64().unwrap() + 1) as usize];
        let history: Vec<f64> = serde_json::from_value(case["h"].clone()).unwrap();
        let m = Point::new(&keys, start).follow(&history);
        assert_near(m, case["m"].as_f64().unwrap(), tolerance::HISTORY, &case);
    }
}

#[test]
fn the_major_loop_is_exact_into_its_corners_and_to_saturation() {
    let offsets = (1..=14).flat_map(|decade| [1.0, -1.0].map(|sign| sign * 10f64.powi(-decade)));
    let corners = offsets.flat_map(|offset| [-1.0, 0.0, 0.5, 1.0].map(|corner| corner + offset));
    let far = (1..12).map(|decade| 10f64.powi(decade));
    let mut point = Point::new("", Start::Negative);
    for h in steps(-3.0, 3.0, 601).into_iter().chain(corners).chain(far).chain([0.5, 1.0]) {
        let expected = oracle::ensemble(Axes::Random, 0.0, -1.0, &[h]);
        assert_near(point.trial(h)[0], expected, tolerance::MAJOR_LOOP, h);
    }
}

#[test]
fn random_axes_have_their_known_figures() {
    let material = parse("ms = 480e3; hk = 40e3").unwrap();
    assert_near(material.remanence().unwrap() / 480e3, 0.5, tolerance::MAJOR_LOOP, "mr");
    assert_near(material.coercivity().unwrap() / 40e3, 0.482_212_046_0, 1e-9, "hc");
    let remanence = Point::new("", Start::Positive).follow(&[-0.524_016_464_8, 0.0]);
    assert_near(remanence, 0.0, tolerance::HISTORY, "hcr");
    let [m, slope] = Point::new("", Start::Demagnetized).trial(0.0);
    assert_eq!(m, 0.0);
    assert_near(slope, 2.0 / 3.0, 1e-8, "initial slope");
}

#[test]
fn si_units_scale_the_reduced_curve_and_chi_adds_a_line() {
    let material = parse("ms = 480e3; hk = 40e3; chi = 0.25").unwrap();
    let mut point = Point(swhyst::Hysteresis::new(&material, 1).unwrap());
    let expected = 480e3 * oracle::ensemble(Axes::Random, 0.0, 0.0, &[0.7, -0.55]) - 0.25 * 22e3;
    assert_near(point.follow(&[28e3, -22e3]), expected, 480e3 * tolerance::HISTORY, "m");
}

fn any_axes() -> impl Strategy<Value = Axes> {
    let textured = (-2.0..3f64).prop_map(|decade| Axes::Textured(10f64.powf(decade)));
    prop_oneof![Just(Axes::Random), Just(Axes::Planar), textured]
}

fn any_spread() -> impl Strategy<Value = f64> {
    prop_oneof![0.0..=1.5, (-8.0..0f64).prop_map(|decade| 10f64.powf(decade)), Just(1.5)]
}

/// Checks the end of a history, and a place on the way back from there.
fn check(axes: Axes, spread: f64, start: Start, history: &[f64], back: f64) {
    let mut point = Point::new(&format!("{}; hk_spread = {spread:?}", axes.keys()), start);
    let mut history = history.to_vec();
    for _ in 0..2 {
        let expected = oracle::ensemble(axes, spread, f64::from(start as i8), &history);
        point.0.reset(start).unwrap();
        assert_near(point.follow(&history), expected, tolerance::HISTORY, &history);
        history.push(back * history[history.len() - 1]);
    }
}

#[test]
fn the_narrowest_textures_match_with_the_widest_spread() {
    for width in [0.01, 0.22] {
        check(Axes::Textured(width), 1.5, Start::Negative, &[0.45], -0.9);
    }
}

/// A share of a field, often close to where the last band ends.
fn way_back() -> impl Strategy<Value = f64> {
    prop_oneof![-1.0..1.0, (-9.0..0f64).prop_map(|decade| 10f64.powf(decade) - 1.0)]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn random_axes_match_after_any_history(start in any_start(), history in history(), back in way_back()) {
        check(Axes::Random, 0.0, start, &history, back);
    }

    #[test]
    fn every_branch_is_monotonic(
        keys in any_of(&[CONTINUOUS, SQUARE]), start in any_start(), history in history(), to in -2.0..2f64
    ) {
        let mut point = Point::new(keys, start);
        let (from, mut last) = (history[history.len() - 1], point.follow(&history));
        for h in steps(from, to, 500) {
            let [m, slope] = point.trial(h);
            // Rounding and the tables' error are all that is left where the curve is flat.
            prop_assert!((m - last) * (to - from).signum() > -1e-10 && slope > -1e-8, "{h} {slope}");
            last = m;
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn other_axes_match(axes in any_axes(), start in any_start(), history in history(), back in way_back()) {
        check(axes, 0.0, start, &history, back);
    }

    #[test]
    fn a_spread_matches(
        axes in any_axes(), spread in any_spread(), start in any_start(), history in history(), back in way_back()
    ) {
        check(axes, spread, start, &history[..history.len().min(4)], back);
    }

    #[test]
    fn aligned_axes_with_a_spread_match(
        degrees in prop_oneof![0.0..90.0, Just(0.0), Just(90.0)], spread in any_spread(),
        start in any_start(), history in history(), back in way_back()
    ) {
        // Keep the fields where this material switches, however narrow that is.
        let threshold = oracle::switching_field(f64::to_radians(degrees));
        let near = |h: &f64| threshold * (8.0 * spread * (h.abs() - 0.65)).exp() * h.signum();
        check(Axes::Aligned(degrees), spread, start, &history.iter().map(near).collect::<Vec<_>>(), back);
    }
}
