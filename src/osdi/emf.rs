//! A winding's recent EMF, which shows how the host's integration is doing.

use super::clock::Event;

/// A ringing EMF is reversed in each step, to within this share.
const SYMMETRY: f64 = 0.1;

#[derive(Clone, Copy, Default)]
pub struct Emf {
    /// At the last two accepted points, and at the last trial.
    values: [f64; 3],
    retried: bool,
}

impl Emf {
    pub fn record(&mut self, event: Event, value: f64) {
        let [earlier, accepted, trial] = self.values;
        *self = match event {
            Event::Start { .. } => Self::default(),
            Event::Accept => Self { values: [accepted, trial, value], retried: false },
            _ => Self {
                values: [earlier, accepted, value],
                retried: self.retried || event == Event::Reject,
            },
        };
    }

    /// Over the step being tried.
    pub fn mean(&self) -> f64 {
        0.5 * (self.values[1] + self.values[2])
    }

    /// Whether it flips from point to point by more than `least`, as the trapezoidal rule makes it do
    /// for ever once a current has stopped the flux abruptly. A step that fails to converge is retried
    /// with Euler's method, which ends that. One failure is enough, so a retry never rings.
    pub fn rings(&self, least: f64) -> bool {
        let [earlier, accepted, trial] = self.values;
        let reverses = |other: f64| (accepted + other).abs() < SYMMETRY * accepted.abs();
        !self.retried && accepted.abs() > least && reverses(earlier) && reverses(trial)
    }
}
