//! Vector objects with one particle a point.

use crate::oracle::{self, Vector, between};
use crate::support::*;
use crate::tangent::assert_slope;
use proptest::prelude::*;
use swhyst::{Hysteresis, PerPoint, Start};

fn cells(each: PerPoint, count: usize) -> Hysteresis {
    Hysteresis::new_vector(&reduced("axes = 'aligned'"), count, &each).unwrap()
}

fn cell(axis: Vector) -> Hysteresis {
    cells(PerPoint { axes: Some(&axis), ..PerPoint::default() }, 1)
}

fn go(object: &mut Hysteresis, h: Vector) -> Vector {
    respond(object, &h, true)[..3].try_into().unwrap()
}

/// The last M of a path from zero field, with each move cut into `count` steps.
pub fn follow(object: &mut Hysteresis, path: &[Vector], count: u32) -> Vector {
    let moves = [[0.0; 3]].iter().chain(path).zip(path);
    let cut = |(&from, &to)| steps(1.0, 0.0, count).into_iter().map(move |t| between(to, from, t));
    let h: Vec<f64> = moves.flat_map(cut).flatten().collect();
    let mut m = vec![0.0; h.len()];
    object.run(&h, &mut m, None).unwrap();
    m[m.len() - 3..].try_into().unwrap()
}

#[track_caller]
pub fn assert_close(got: Vector, expected: Vector, tolerance: f64) {
    (0..3).for_each(|k| assert_near(got[k], expected[k], tolerance, (got, expected)));
}

pub fn any_vector(size: f64) -> impl Strategy<Value = Vector> {
    [-size..size, -size..size, -size..size]
}

pub fn any_path() -> impl Strategy<Value = Vec<Vector>> {
    proptest::collection::vec(prop_oneof![3 => any_vector(0.6), 1 => any_vector(2.0)], 1..6)
}

/// Checks all nine entries against differences of trials.
pub fn assert_tangent(object: &mut Hysteresis, h: Vector) {
    let tangent = respond(object, &h, false).split_off(3);
    for (entry, &slope) in tangent.iter().enumerate() {
        let (row, column) = (entry / 3, entry % 3);
        let component = |value: f64| {
            let mut h = h;
            h[column] = value;
            respond(object, &h, false)[row]
        };
        assert_slope(component, h[column], slope);
    }
}

#[test]
fn the_reference_paths_are_met_in_one_step_or_many() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../reference/vector_paths.json")).unwrap();
    assert_eq!(cases.len(), 16);
    for (index, case) in cases.iter().enumerate() {
        let vector = |key: &str| serde_json::from_value::<Vector>(case[key].clone()).unwrap();
        let path: Vec<Vector> = serde_json::from_value(case["h"].clone()).unwrap();
        for count in [1, if index == 0 { 1_000_000 } else { 1000 }] {
            assert_close(
                follow(&mut cell(vector("axis")), &path, count),
                vector("m"),
                tolerance::PARTICLE,
            );
        }
    }
}

#[test]
fn it_is_accurate_up_to_the_astroid_and_its_cusps() {
    for [degrees, distance, h, m] in rows(include_str!("../reference/near_astroid.csv")) {
        let allowed = if distance > 1e-8 { tolerance::PARTICLE } else { tolerance::AT_THE_ASTROID };
        let axis = [(90.0 - degrees).to_radians().sin(), degrees.to_radians().sin(), 0.0];
        assert_near(go(&mut cell(axis), [h, 0.0, 0.0])[0], m, allowed, (degrees, distance));
    }
}

#[test]
fn a_field_on_the_axis_switches_at_hk_and_loses_two() {
    for axis in [[0.0, 0.0, 1.0], [0.6, 0.0, 0.8], [2.0 / 3.0, -1.0 / 3.0, 2.0 / 3.0]] {
        let (mut object, times) = (cell(axis), |size: f64| axis.map(|component| size * component));
        for (h, m) in [(0.0, 1.0), (-0.999_999, 1.0), (-1.000_001, -1.0), (0.5, -1.0), (7.0, 1.0)] {
            assert_close(go(&mut object, times(h)), times(m), 1e-9);
        }
        assert_near(losses(&object)[0], 4.0, tolerance::LOSS, axis);
    }
}

#[test]
fn a_return_along_the_hard_axis_keeps_the_last_well() {
    for (axis, hard) in [([0.0, 0.0, 1.0], [3.0, 0.0, 0.0]), ([0.6, 0.8, 0.0], [-2.4, 1.8, 0.0])] {
        for (start, sign) in [(Start::Positive, 1.0), (Start::Negative, -1.0)] {
            for count in [1, 37] {
                let mut object = cell(axis);
                object.reset(start).unwrap();
                let m = follow(&mut object, &[hard, [0.0; 3]], count);
                assert_close(m, axis.map(|component| sign * component), tolerance::PARTICLE);
                assert_eq!(losses(&object), [0.0]);
            }
        }
    }
}

#[test]
fn each_cell_has_its_own_axis_ms_and_hk() {
    let axes: Vec<f64> = (0..3 * 71).map(|k| 1e-200 * f64::from(k * k + 1).sin()).collect();
    let ms: Vec<f64> = (0..71).map(|k| 1e5 * f64::from(k % 5)).collect();
    let hk: Vec<f64> = (0..71).map(|k| 0.5 + 0.01 * f64::from(k)).collect();
    let mut object = cells(PerPoint { axes: Some(&axes), ms: Some(&ms), hk: Some(&hk) }, 71);
    let oracle = |axis: &Vector| oracle::Cell::new(axis.map(|component| 1e200 * component));
    let mut oracles: Vec<_> = axes.as_chunks().0.iter().map(oracle).collect();
    for step in 0..4 {
        let h = fields(&object, step);
        let (m, lost) = (respond(&mut object, &h, true), losses(&object));
        for (k, oracle) in oracles.iter_mut().enumerate() {
            let expected = oracle.go(h.as_chunks().0[k].map(|h| h / hk[k])).map(|m| m * ms[k]);
            assert_close(m.as_chunks().0[k], expected, ms[k] * tolerance::PARTICLE);
            assert_near(lost[k], oracle.loss * ms[k] * hk[k], ms[k] * tolerance::LOSS, k);
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_path_matches_the_oracle_in_any_steps(axis in any_vector(1.0), path in any_path(), count in 1..30u32) {
        let (mut object, mut oracle) = (cell(axis), oracle::Cell::new(axis));
        let expected = path.iter().fold([0.0; 3], |_, &h| oracle.go(h));
        assert_close(follow(&mut object, &path, count), expected, tolerance::PARTICLE);
        assert_near(losses(&object)[0], oracle.loss, tolerance::LOSS, "loss");
    }

    #[test]
    fn the_tangent_is_the_derivative_of_a_trial(axis in any_vector(1.0), path in any_path(), on_axis: bool) {
        let mut object = cell(axis);
        follow(&mut object, &path, 1);
        assert_tangent(&mut object, if on_axis { axis.map(|component| 0.4 * component) } else { path[0] });
    }
}
