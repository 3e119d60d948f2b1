//! Vector objects with many particles a point.

use crate::cells::{any_path, assert_close, assert_tangent, follow};
use crate::oracle::{self, Vector};
use crate::support::*;
use proptest::prelude::*;
use std::f64::consts::TAU;
use swhyst::{Hysteresis, PerPoint, Start};

#[test]
fn a_sweep_along_x_follows_the_scalar_object() {
    for axes in ["axes = 'random'", "axes = 'planar'", "axes = 'textured'; texture_deg = 20"] {
        for spread in ["0", "0.02", "0.3", "1.5"] {
            let keys = format!("{axes}; hk_spread = {spread}");
            let (mut vector, mut scalar) =
                (vector_object(&keys, 1), Point::new(&keys, Start::Demagnetized));
            for h in refined(&[1.5, -1.5, 0.7, -0.6, 0.55], 150) {
                let m = respond(&mut vector, &[h, 0.0, 0.0], true);
                assert_near(m[0], scalar.step(h), tolerance::VECTOR_ENSEMBLE, (&keys, h));
            }
            assert_near(losses(&vector)[0], scalar.loss(), 0.01 * scalar.loss(), &keys);
        }
    }
}

#[test]
fn random_axes_are_isotropic_and_start_demagnetized() {
    for direction in [[0.0, 1.0, 0.0], [0.6, 0.0, -0.8]] {
        let mut object = vector_object("", 1);
        assert_eq!(respond(&mut object, &[0.0; 3], false)[..3], [0.0; 3]);
        let m = follow(&mut object, &[direction.map(|component| 2.0 * component), [0.0; 3]], 1);
        assert_close(m, direction.map(|component| 0.5 * component), tolerance::VECTOR_ENSEMBLE);
    }
}

/// The loss in one turn of a field of this size, once it repeats.
fn rotational_loss(size: f64) -> f64 {
    let mut object = vector_object("", 1);
    let turn = |object: &mut Hysteresis| {
        for angle in steps(0.0, TAU, 240) {
            object
                .step(&[size * angle.cos(), size * angle.sin(), 0.0], &mut [0.0; 3], None)
                .unwrap();
        }
        losses(object)[0]
    };
    let settled = turn(&mut object);
    turn(&mut object) - settled
}

#[test]
fn a_rotating_field_loses_energy_only_between_one_half_and_one() {
    assert_eq!([0.3, 0.499, 1.001, 3.0].map(rotational_loss), [0.0; 4]);
    // R = ∫ W d(1/H) / (μ0·Ms), by the midpoint rule in a variable that smooths the onset.
    let term = |t: f64| 2.0 * t / 24.0 * rotational_loss(1.0 / (2.0 - t * t));
    let integral: f64 = (0..24).map(|k| term((f64::from(k) + 0.5) / 24.0)).sum();
    assert_near(integral, 0.379, 0.01 * 0.379, "rotational hysteresis integral");
}

#[test]
fn two_planar_directions_are_two_cells() {
    let path: [Vector; 3] = [[-0.7, 0.2, 0.1], [0.1, 0.9, 0.0], [0.2, -0.1, 0.3]];
    let [ms, hk] = [[3.0], [2.0]];
    let each = PerPoint { axes: None, ms: Some(&ms), hk: Some(&hk) };
    let mut object =
        Hysteresis::new_vector(&reduced("axes = 'planar'; directions = 2"), 1, &each).unwrap();
    object.reset(Start::Positive).unwrap();
    let [a, b] = [1.0, -1.0].map(|y| {
        let mut cell = oracle::Cell::new([1.0, y, 0.0]);
        path.iter().fold([0.0; 3], |_, &h| cell.go(h))
    });
    let m = follow(&mut object, &path.map(|h| h.map(|component| 2.0 * component)), 1);
    assert_close(m, [0, 1, 2].map(|k| 1.5 * (a[k] + b[k])), 3.0 * tolerance::PARTICLE);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn cutting_a_path_into_steps_changes_nothing(keys in any_of(&[VECTOR]), path in any_path(), count in 2..100u32) {
        let (mut coarse, mut fine) = (vector_object(keys, 1), vector_object(keys, 1));
        assert_close(follow(&mut fine, &path, count), follow(&mut coarse, &path, 1), tolerance::ROUNDING);
        assert_near(losses(&fine)[0], losses(&coarse)[0], 1e-9, "loss");
    }

    #[test]
    fn the_tangent_is_the_derivative_of_a_trial(keys in any_of(&[VECTOR]), path in any_path()) {
        let mut object = vector_object(keys, 1);
        follow(&mut object, &path, 1);
        assert_tangent(&mut object, path[0].map(|component| 0.9 * component));
    }
}
