//! One scalar point of any kind of material.

use crate::material::ScalarLaw;
use crate::material::law::{Law, Point};
use crate::model::scalar::Model;
use crate::model::scalar::branch::Arrival;
use crate::model::scalar::memory::Memory;
use crate::model::simd::with_simd;
use crate::model::{Sample, side};
use crate::{Material, Start};

#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "a box would put the history on the heap")]
enum State {
    Wells(Point<f64>),
    Bands(Point<Memory>),
}

#[derive(Clone)]
pub(super) struct History {
    material: Material,
    state: State,
}

/// Evaluates `$body` with the law of `$material` and the point in `$state`, as their own types.
macro_rules! with_law {
    ($material:expr, $state:expr, |$law:ident, $point:ident| $body:expr) => {
        match ($material.scalar(), $state) {
            (ScalarLaw::Aligned($law), State::Wells($point)) => $body,
            (ScalarLaw::PrintedAligned($law), State::Wells($point)) => $body,
            (ScalarLaw::Ensemble($law), State::Bands($point)) => $body,
            (ScalarLaw::PrintedEnsemble($law), State::Bands($point)) => $body,
            _ => unreachable!("a state is made for its material"),
        }
    };
}

impl History {
    pub fn new(material: Material, start: Start) -> Self {
        let sign = f64::from(start as i8);
        let state = match material.scalar() {
            ScalarLaw::Aligned(law) => State::Wells(law.start(sign)),
            ScalarLaw::PrintedAligned(law) => State::Wells(law.start(sign)),
            ScalarLaw::Ensemble(law) => State::Bands(law.start(sign)),
            ScalarLaw::PrintedEnsemble(law) => State::Bands(law.start(sign)),
        };
        Self { material, state }
    }

    pub fn material(&self) -> &Material {
        &self.material
    }

    /// A trial that gives M and dM/dH.
    pub fn at_field(&self, h: f64) -> (Arrival, Sample) {
        with_law!(self.material, &self.state, |law, point| at_field(law, point, h))
    }

    /// A trial that gives H and dH/dB, for the exact method.
    pub fn at_flux(&self, b: f64) -> (Arrival, Sample) {
        with_law!(self.material, &self.state, |law, point| at_flux(law, point, b))
    }

    pub fn commit(&mut self, arrival: &Arrival) {
        with_law!(self.material, &mut self.state, |law, point| {
            with_simd!(simd => law.commit(simd, point, arrival));
        });
    }

    pub fn field(&self) -> f64 {
        with_law!(self.material, &self.state, |law, point| law.field(point.place))
    }

    /// J/m³.
    pub fn loss(&self) -> f64 {
        with_law!(self.material, &self.state, |law, point| law.loss(point))
    }

    /// The history that the same fields, counted in Hk, leave in another material. It has no loss.
    pub fn carried_to(&self, material: Material) -> Self {
        let (place, outer, bands) = match &self.state {
            State::Wells(point) => (point.place, point.state, &[][..]),
            State::Bands(point) => (point.place, point.state.outer(), point.state.bands()),
        };
        let mut carried = Self::new(material, Start::Demagnetized);
        with_law!(carried.material, &mut carried.state, |law, point| {
            let reversals = bands.iter().map(|band| band.edge * side(band.occupation));
            *point = replayed(law, outer, reversals, place.x);
        });
        carried
    }
}

fn at_field<M: Model>(law: &Law<M>, point: &Point<M::State>, h: f64) -> (Arrival, Sample) {
    if M::INVERTIBLE && law.has_mean_field() {
        with_simd!(simd => law.self_consistent(simd, point, h))
    } else {
        with_simd!(simd => law.direct(simd, point, h))
    }
}

fn at_flux<M: Model>(law: &Law<M>, point: &Point<M::State>, b: f64) -> (Arrival, Sample) {
    assert!(M::INVERTIBLE, "only the exact method has an inverse");
    with_simd!(simd => law.inverse(simd, point, b))
}

/// The point that starts with one occupation throughout, turns at each of `reversals` and ends at x.
fn replayed<M: Model>(
    law: &Law<M>,
    occupation: f64,
    reversals: impl Iterator<Item = f64>,
    x: f64,
) -> Point<M::State> {
    let mut state = M::uniform(occupation);
    with_simd!(simd => {
        for turn in reversals.chain([x]) {
            law.model.advance(simd, &mut state, turn, 0.0);
        }
        Point { place: law.place(simd, &state, x), loss: 0.0, state }
    })
}
