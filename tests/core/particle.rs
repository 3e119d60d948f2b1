//! Scalar objects with aligned axes.

use crate::oracle::{self, Axes};
use crate::support::*;
use proptest::prelude::*;
use swhyst::Start;

fn aligned(degrees: f64, start: Start) -> Point {
    Point::new(&Axes::Aligned(degrees).keys(), start)
}

#[test]
fn the_ascending_branch_has_the_reference_values() {
    for [degrees, h, exact, explicit] in rows(include_str!("../reference/aligned_ascending.csv")) {
        let printed = format!("{}; method = 'explicit'", Axes::Aligned(degrees).keys());
        let case = (degrees, h);
        assert_near(aligned(degrees, Start::Negative).step(h), exact, tolerance::PARTICLE, case);
        assert_near(
            Point::new(&printed, Start::Negative).step(h),
            explicit,
            tolerance::PRINTED,
            case,
        );
    }
}

#[test]
fn it_is_accurate_up_to_the_astroid_and_its_cusps() {
    for [degrees, distance, h, m] in rows(include_str!("../reference/near_astroid.csv")) {
        let allowed = if distance > 1e-8 { tolerance::PARTICLE } else { tolerance::AT_THE_ASTROID };
        assert_near(aligned(degrees, Start::Positive).step(h), m, allowed, (degrees, distance));
    }
}

#[test]
fn on_the_easy_axis_the_loop_is_square_and_switches_at_hk() {
    let mut point = aligned(0.0, Start::Positive);
    let fields = [0.0, 5.0, (-1f64).next_up(), -1.0, 0.0, 1f64.next_down(), 1.0];
    assert_eq!(fields.map(|h| point.step(h)), [1.0, 1.0, 1.0, -1.0, -1.0, -1.0, 1.0]);
    assert_eq!(point.trial(0.3), [1.0, 0.0]);
}

#[test]
fn on_the_hard_axis_there_is_no_loop() {
    let mut point = aligned(90.0, Start::Positive);
    for h in refined(&[2.0, -2.0, 2.0], 40) {
        assert_near(point.step(h), h.clamp(-1.0, 1.0), tolerance::PARTICLE, h);
    }
    assert_near(point.loss(), 0.0, tolerance::ROUNDING, "loss");
}

#[test]
fn an_axis_is_a_line_so_any_angle_has_its_acute_twin() {
    for degrees in [-30.0, 150.0, 210.0, 390.0] {
        let expected = oracle::particle(30f64.to_radians(), 1.0, &[-0.4]);
        assert_near(
            aligned(degrees, Start::Positive).step(-0.4),
            expected,
            tolerance::PARTICLE,
            degrees,
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_history_matches_the_oracle(
        degrees in 0.0..90f64, start in any_start(), history in history(), decades in 0..9i32
    ) {
        let mut point = aligned(degrees, start);
        let mut fields = refined(&history, 5);
        fields.push(history[0] * 10f64.powi(decades));
        for (index, &h) in fields.iter().enumerate() {
            let expected = oracle::particle(degrees.to_radians(), f64::from(start as i8), &fields[..=index]);
            assert_near(point.step(h), expected, tolerance::PARTICLE, h);
        }
    }
}
