//! What a device tells the adapter, in safe terms.

use super::card::{Card, Words};
use super::clock::{Clock, Event};
use crate::Result;
use crate::error::fail;
use std::ffi::CStr;

pub const MAX_NODES: usize = 8;
pub const MAX_ENTRIES: usize = 12;
pub const MAX_SETTINGS: usize = 8;

/// A named quantity: a node, a parameter or a probe.
#[derive(Clone, Copy)]
pub struct Label {
    /// Has the layout of a C array of one name.
    pub name: *const libc::c_char,
    pub key: &'static CStr,
    pub units: &'static CStr,
    pub description: &'static CStr,
}

pub const fn label(key: &'static CStr, units: &'static CStr, description: &'static CStr) -> Label {
    Label { name: key.as_ptr(), key, units, description }
}

impl Label {
    pub fn key(&self) -> &'static str {
        self.key.to_str().unwrap_or_default()
    }
}

/// ngspice calls this `m`. Its table of parameters has a hole, and crashes, without one.
pub const MULTIPLIER: Label = label(c"$mfactor", c"", c"Number of devices in parallel");

/// The parameters on an instance's line.
pub struct Settings {
    pub labels: &'static [Label],
    pub values: [Option<f64>; MAX_SETTINGS],
    pub terminals: usize,
    /// The simulator's relative tolerance.
    pub reltol: f64,
}

impl Settings {
    /// A value above zero; with no `default` it is required.
    pub fn positive(&self, index: usize, default: Option<f64>) -> Result<f64> {
        let Some(value) = self.values[index].or(default) else {
            let description = self.labels[index].description.to_string_lossy().to_lowercase();
            return fail!(Parameter, "{} is missing; give the {description}", self.name(index));
        };
        self.check(index, value, value >= 1e-30, "above zero")
    }

    /// Zero by default.
    pub fn not_negative(&self, index: usize) -> Result<f64> {
        let value = self.values[index].unwrap_or(0.0);
        self.check(index, value, value >= 0.0, "zero or more")
    }

    /// Zero by default.
    pub fn signed(&self, index: usize) -> Result<f64> {
        self.check(index, self.values[index].unwrap_or(0.0), true, "above -1e30")
    }

    fn check(&self, index: usize, value: f64, holds: bool, rule: &str) -> Result<f64> {
        if holds && value.abs() < 1e30 {
            return Ok(value);
        }
        fail!(Parameter, "{} is {value:?}; it must be {rule}, and below 1e30", self.name(index))
    }

    pub fn name(&self, index: usize) -> &'static str {
        if self.labels[index].key == MULTIPLIER.key { "m" } else { self.labels[index].key() }
    }
}

/// A device's equations, linearised: `matrix`·x + d/dt(`inductance`·x) = `rhs`.
#[derive(Clone, Copy, Default)]
pub struct Stamp {
    /// In the order of `Device::ENTRIES`.
    pub matrix: [f64; MAX_ENTRIES],
    pub rhs: [f64; MAX_NODES],
    /// At the entry `Device::REACTIVE`.
    pub inductance: f64,
    /// The flux linkage that the host integrates, at the place of the tangent.
    pub linkage: f64,
    /// `inductance`·x at that place.
    pub linear_linkage: f64,
    /// The longest step that the device wants, if it cares.
    pub step_bound: Option<f64>,
    /// The host must iterate again, whatever its own test says.
    pub unsettled: bool,
}

pub trait Device: Sized {
    /// The type on the model card.
    const NAME: &'static CStr;
    /// The terminals come first. A node in amperes is a branch current.
    const NODES: &'static [Label];
    const TERMINALS: usize;
    /// Row and column.
    const ENTRIES: &'static [[usize; 2]];
    /// Which of the entries has a time derivative.
    const REACTIVE: Option<usize>;
    const SETTINGS: &'static [Label];
    const PROBES: &'static [Label];
    /// The words that the card stands for where it is silent; `None` if it holds no material.
    const CARD_DEFAULTS: Option<Words<'static>>;

    /// Checks what the card alone decides.
    fn check(_: &Card) -> Result<()> {
        Ok(())
    }

    /// Called before every run, and whenever a parameter changes. That is between two points, so the
    /// last trial of the `earlier` device was accepted.
    fn new(card: Option<&Card>, settings: &Settings, earlier: Option<&Self>) -> Result<Self>;

    /// `x` holds the host's guess for each node, and is finite.
    fn evaluate(&mut self, event: Event, clock: &Clock, x: &[f64; MAX_NODES]) -> Stamp;

    /// One of `PROBES`, at the last trial.
    fn probe(&self, index: usize) -> f64;
}

/// Pads with zeros.
pub fn padded<const N: usize, const M: usize>(values: [f64; N]) -> [f64; M] {
    std::array::from_fn(|index| values.get(index).copied().unwrap_or(0.0))
}
