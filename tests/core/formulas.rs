//! The stateless functions, against the paper's equations typed as printed and against the oracle.

use crate::oracle::{self, Axes};
use crate::support::*;
use proptest::prelude::*;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};
use swhyst::formulas::{self, Curve, Regime};
use swhyst::{Method, Start};

const CURVES: [(Curve, Start); 3] = [
    (Curve::Ascending, Start::Negative),
    (Curve::Initial, Start::Demagnetized),
    (Curve::Descending, Start::Positive),
];

fn printed_aligned(angle: f64, h: f64) -> f64 {
    let (sin, cos) = angle.sin_cos();
    if h.abs() > 1.5 {
        h.signum() * (1.0 - ((2.0 * angle).sin() / (2.0 * h)).powi(2)).sqrt()
    } else if h < oracle::switching_field(angle) {
        -(h * sin / (1.0 - h * cos) + angle).cos()
    } else {
        (h * sin / (1.0 + h * cos) - angle).cos()
    }
}

fn printed_random(h: f64) -> f64 {
    if h.abs() > 0.75 {
        h.signum() * (1.0 - 1.0 / (15.0 * h * h) - 1.0 / (315.0 * h.powi(4)))
    } else if h > 0.5 {
        let root = (h.powi(4) - 4.0 / 27.0 * (1.0 - h * h).powi(3)).sqrt();
        let ratio = (2.0 - h * h + root) / (2.0 - h * h - root);
        1.0 / h + (1.0 / (h * h) - 1.0) * ((1.0 - h) * ratio).ln()
    } else {
        h.powi(3) / 3.0 + h * h / 2.0 + 2.0 / 3.0 * h - 0.5
    }
}

fn from_ascending(curve: Curve, h: f64, ascending: impl Fn(f64) -> f64) -> f64 {
    match curve {
        Curve::Ascending => ascending(h),
        Curve::Initial => 0.5 * (ascending(h) - ascending(-h)),
        Curve::Descending => -ascending(-h),
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn fixed_angle_curves(degrees in 0.01..89.99f64, h in -2.5..2.5f64) {
        let angle = degrees.to_radians();
        let keys = format!("{}; method = 'explicit'", Axes::Aligned(degrees).keys());
        for (curve, start) in CURVES {
            let by = |method| formulas::aligned_curve(method, curve, angle, h).unwrap();
            let printed = from_ascending(curve, h, |h| printed_aligned(angle, h));
            assert_near(by(Method::Explicit), printed, tolerance::PRINTED, curve);
            assert_near(Point::new(&keys, start).step(h), printed, tolerance::PRINTED, curve);
            let exact = oracle::particle(angle, f64::from(start as i8), &[h]);
            assert_near(by(Method::Exact), exact, tolerance::PARTICLE, curve);
        }
    }

    #[test]
    fn random_axes_curves(h in -1.5..1.5f64) {
        for (curve, start) in CURVES {
            let by = |method| formulas::random_curve(method, curve, h).unwrap();
            let printed = from_ascending(curve, h, printed_random);
            assert_near(by(Method::Explicit), printed, tolerance::PRINTED, curve);
            let stepped = Point::new(EXPLICIT[0], start).follow(&steps(0.0, h, 9));
            assert_near(stepped, printed, tolerance::PRINTED, curve);
            let exact = oracle::ensemble(Axes::Random, 0.0, f64::from(start as i8), &[h]);
            assert_near(by(Method::Exact), exact, tolerance::MAJOR_LOOP, curve);
        }
    }

    #[test]
    fn the_logarithmic_form_is_its_integral(h in prop_oneof![-0.9..0.9f64, -0.06..0.06, Just(0.0)]) {
        let integral = oracle::integrate(vec![0.0, 0.5, 1.0], |y| (h - y) / (1.0 - h * y));
        assert_near(formulas::random_logarithmic(Curve::Ascending, h).unwrap(), integral, tolerance::PRINTED, h);
    }

    #[test]
    fn the_astroid_and_its_inverse(angle in 0.01..0.78f64) {
        let h = oracle::switching_field(angle);
        for (found, angle) in formulas::switching_angles(h).unwrap().into_iter().zip([angle, FRAC_PI_2 - angle]) {
            assert_near(formulas::switching_field(angle).unwrap(), h, tolerance::ROUNDING, angle);
            assert_near(found, angle, tolerance::PRINTED, h);
        }
    }

    #[test]
    fn angles(angle in 0.01..1.56f64, h in 0.01..0.99f64) {
        let (sin, cos) = angle.sin_cos();
        let approximate = |regime, h| formulas::approximate_angle(regime, angle, h).unwrap();
        let printed = |h: f64| [PI - h * sin / (1.0 - h * cos), h * sin / (1.0 + h * cos)];
        assert_near(approximate(Regime::BeforeSwitching, h), printed(h)[0], tolerance::PRINTED, h);
        assert_near(approximate(Regime::AfterSwitching, h), printed(h)[1], tolerance::PRINTED, h);
        assert_near(approximate(Regime::HighField, 1.0 / h), angle - sin * cos * h, tolerance::PRINTED, h);

        for h in [-2.0 * h, 2.0 * h] {
            let theta = formulas::equilibrium_angle(angle, h).unwrap();
            assert_near(0.5 * (2.0 * theta).sin(), h * (angle - theta).sin(), tolerance::PARTICLE, "torque");
            assert_near((theta - angle).cos(), oracle::particle(angle, -1.0, &[h]), tolerance::PARTICLE, h);
        }

        let threshold = oracle::switching_field(angle);
        let after = oracle::tilt(threshold * cos, threshold * sin);
        let exact = [PI - angle.tan().cbrt().atan(), after[1].atan2(after[0])];
        for (method, expected) in [(Method::Exact, exact), (Method::Explicit, printed(threshold))] {
            for (found, expected) in formulas::jump_angles(method, angle).unwrap().into_iter().zip(expected) {
                assert_near(found, expected, tolerance::PRINTED, method);
            }
        }
    }
}

#[test]
fn the_ends_of_every_range_have_their_limits() {
    assert_eq!(
        [0.0, FRAC_PI_4, FRAC_PI_2].map(|at| formulas::switching_field(at).unwrap()),
        [1.0, 0.5, 1.0]
    );
    assert_eq!(formulas::switching_angles(0.5).unwrap(), [FRAC_PI_4; 2]);
    assert_eq!(formulas::switching_angles(1.0).unwrap(), [0.0, FRAC_PI_2]);
    assert_eq!(formulas::approximate_angle(Regime::BeforeSwitching, 0.0, 1.0).unwrap(), PI);
    for method in [Method::Exact, Method::Explicit] {
        for h in [-2.0, -1.0, -0.3, 0.0, 0.999, 1.0, 1.2] {
            let at = |angle| formulas::aligned_curve(method, Curve::Ascending, angle, h).unwrap();
            assert_eq!(at(0.0), if h < 1.0 { -1.0 } else { 1.0 });
            assert_near(at(FRAC_PI_2), h.clamp(-1.0, 1.0), tolerance::PARTICLE, (method, h));
        }
    }
    let just_above = formulas::random_curve(Method::Explicit, Curve::Ascending, 0.5f64.next_up());
    assert_near(just_above.unwrap(), 2.0 - 3.0 * 2f64.ln(), 1e-7, "Region II begins");
}

#[test]
fn the_initial_susceptibilities_are_the_slopes_of_the_oracle() {
    let slope = |axes| oracle::ensemble(axes, 0.0, 0.0, &[1e-5]) / 1e-5;
    assert_near(formulas::random_susceptibility(), slope(Axes::Random), 1e-8, "random");
    let at_40 = formulas::aligned_susceptibility(40f64.to_radians()).unwrap();
    assert_near(at_40, slope(Axes::Aligned(40.0)), 1e-8, "aligned");
}

#[test]
fn explicit_remanences_are_exact() {
    for history in [[2.0, -0.575, 0.0], [-0.9, 0.6, 0.0], [0.7, -0.501, 0.0]] {
        let m = Point::new(EXPLICIT[0], Start::Demagnetized).follow(&history);
        assert_near(
            m,
            oracle::ensemble(Axes::Random, 0.0, 0.0, &history),
            tolerance::PRINTED,
            history,
        );
    }
}

#[test]
fn explicit_minor_loops_close_and_lie_between_the_printed_branches() {
    let mut point = Point::new(EXPLICIT[0], Start::Negative);
    let at_turn = point.step(0.6);
    for h in refined(&[-0.55, 0.53, -0.2], 30) {
        let (m, branches) = (point.step(h), [printed_random(h), -printed_random(-h)]);
        assert!(branches[0] < m && m < branches[1], "{h}");
    }
    assert_near(point.step(0.6), at_turn, tolerance::ROUNDING, "closed");
}
