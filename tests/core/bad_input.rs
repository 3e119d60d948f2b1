//! A refused call names its cause and changes nothing.

use crate::support::*;
use swhyst::formulas::{self, Curve};
use swhyst::{ErrorKind, Hysteresis, PerPoint, Result, Start};

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T>, kind: ErrorKind, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(cause), "{error:?}");
}

#[test]
fn a_refused_step_keeps_the_outputs_the_state_and_the_pending_trial() {
    for mut object in every_kind(1).into_iter().chain(every_kind(37)) {
        let h = fields(&object, 1);
        respond(&mut object, &h, false);
        let mut untouched = object.try_clone().unwrap();
        let (mut m, mut tangent) =
            (vec![7.0; 2 * h.len()], vec![7.0; h.len() * object.components()]);
        for poison in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            let mut waveform = h.repeat(2);
            waveform[2 * h.len() - 1] = poison;
            let cause = format!("h[{}] is {poison}", h.len() - 1);
            let result = object.step(&waveform[h.len()..], &mut m[..h.len()], Some(&mut tangent));
            assert_refused(result, ErrorKind::NotFinite, &cause);
            assert_refused(object.run(&waveform, &mut m, None), ErrorKind::NotFinite, "finite");
        }
        assert_refused(object.trial(&h.repeat(2), &mut m, None), ErrorKind::Length, "len is");
        assert_refused(object.step(&h, &mut m, None), ErrorKind::Length, "the output has");
        let short = Some(&mut tangent[1..]);
        assert_refused(
            object.step(&h, &mut m[..h.len()], short),
            ErrorKind::Length,
            "the tangent has",
        );
        assert_refused(object.set_threads(0), ErrorKind::Argument, "threads is 0");
        assert!(m.iter().chain(&tangent).all(|&value| value == 7.0));
        [&mut object, &mut untouched].into_iter().for_each(Hysteresis::commit);
        assert_eq!(object.save().unwrap(), untouched.save().unwrap());
    }
}

#[test]
fn impossible_counts_are_refused() {
    let none = PerPoint::default();
    assert_refused(Hysteresis::new(&reduced(""), 0), ErrorKind::Argument, "points is 0");
    for points in [1 << 44, usize::MAX / 3 + 1, usize::MAX] {
        let cause = format!("points is {points}");
        assert_refused(Hysteresis::new(&reduced(""), points), ErrorKind::Memory, &cause);
        for keys in VECTOR {
            assert_refused(
                Hysteresis::new_vector(&reduced(keys), points, &none),
                ErrorKind::Memory,
                &cause,
            );
        }
    }
}

#[test]
fn what_an_object_cannot_do_is_refused_by_name() {
    let unsupported = ErrorKind::Unsupported;
    let vector = |keys, axes| {
        Hysteresis::new_vector(&reduced(keys), 1, &PerPoint { axes, ..PerPoint::default() })
    };
    assert_refused(vector("alpha = 0.1", None), unsupported, "alpha");
    assert_refused(vector(EXPLICIT[1], None), unsupported, "explicit");
    assert_refused(vector(CONTINUOUS[5], None), unsupported, "hk_spread");
    assert_refused(vector("", Some(&[1.0, 0.0, 0.0])), unsupported, "per-point axes");
    assert_refused(Hysteresis::new(&reduced("directions = 9"), 1), unsupported, "directions");
    let mut cell = vector_object(VECTOR[0], 1);
    assert_refused(cell.reset(Start::Demagnetized), unsupported, "demagnetized");
    assert_refused(cell.trial_flux(&[0.0; 3], &mut [0.0; 3], None), unsupported, "flux");
    let Point(mut printed) = Point::new(EXPLICIT[0], Start::Positive);
    assert_refused(printed.trial_flux(&[0.0], &mut [0.0], None), unsupported, "explicit");
    assert_refused(printed.loss(&mut [0.0]), unsupported, "explicit");
}

#[test]
fn a_bad_cell_is_refused_with_its_index() {
    let cells =
        |axes, ms, hk| Hysteresis::new_vector(&reduced(VECTOR[0]), 2, &PerPoint { axes, ms, hk });
    let zero = [1.0, 0.0, 0.0, 0.0, -0.0, 0.0];
    assert_refused(cells(Some(&zero), None, None), ErrorKind::Parameter, "axis of point 1 is zero");
    assert_refused(cells(Some(&zero[..3]), None, None), ErrorKind::Length, "axes has 3");
    assert_refused(cells(None, Some(&[1.0, f64::NAN]), None), ErrorKind::NotFinite, "ms[1]");
    assert_refused(cells(None, Some(&[-1.0, 1.0]), None), ErrorKind::Parameter, "ms[0]");
    assert_refused(cells(None, None, Some(&[1.0, 0.0])), ErrorKind::Parameter, "hk[1]");
}

#[test]
fn the_formulas_refuse_what_is_outside_their_range() {
    assert_refused(formulas::switching_field(30.0), ErrorKind::Argument, "radians");
    assert_refused(formulas::switching_field(f64::NAN), ErrorKind::NotFinite, "angle");
    assert_refused(formulas::switching_angles(0.4), ErrorKind::Argument, "0.5 to 1");
    assert_refused(
        formulas::random_logarithmic(Curve::Ascending, 1.0),
        ErrorKind::Argument,
        "|h| < 1",
    );
}
