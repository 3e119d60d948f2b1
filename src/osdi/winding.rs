//! The device `swhyst_winding`: one of several windings on a core.
//!
//! The third node is the core's. Its voltage is the EMF of one turn, and the current into it is
//! the magnetomotive force, so a one-turn wound core from there to ground completes a transformer.

use super::card::{Card, Words};
use super::clock::{Clock, Event};
use super::device::{Device, Label, MAX_NODES, MULTIPLIER, Settings, Stamp, label, padded};
use crate::Result;
use crate::error::fail;
use std::ffi::CStr;

const PLUS: usize = 0;
const MINUS: usize = 1;
const CORE: usize = 2;
const BRANCH: usize = 3;

const COPIES: usize = 0;
const TURNS: usize = 1;
const RESISTANCE: usize = 2;
const LEAKAGE: usize = 3;

/// The device is linear, so only the linkage changes.
pub struct Winding(Stamp);

impl Device for Winding {
    const NAME: &'static CStr = c"swhyst_winding";
    const NODES: &'static [Label] = &[
        label(c"p", c"V", c""),
        label(c"n", c"V", c""),
        label(c"core", c"V", c""),
        label(c"branch", c"A", c""),
    ];
    const TERMINALS: usize = 3;
    const ENTRIES: &'static [[usize; 2]] = &[
        [PLUS, BRANCH],
        [MINUS, BRANCH],
        [CORE, BRANCH],
        [BRANCH, PLUS],
        [BRANCH, MINUS],
        [BRANCH, CORE],
        [BRANCH, BRANCH],
    ];
    const REACTIVE: Option<usize> = Some(6);
    const SETTINGS: &'static [Label] = &[
        MULTIPLIER,
        label(c"turns", c"", c"Number of turns"),
        label(c"r", c"Ohm", c"Resistance of the winding"),
        label(c"leakage", c"H", c"Leakage inductance"),
    ];
    const PROBES: &'static [Label] = &[];
    const CARD_DEFAULTS: Option<Words<'static>> = None;

    fn new(_: Option<&Card>, settings: &Settings, _: Option<&Self>) -> Result<Self> {
        if settings.terminals != Self::TERMINALS {
            return fail!(Parameter, "a winding has three nodes: its two ends, and the core");
        }
        let (copies, turns) =
            (settings.positive(COPIES, Some(1.0))?, settings.positive(TURNS, None)?);
        let r = settings.not_negative(RESISTANCE)?;
        Ok(Self(Stamp {
            matrix: padded([copies, -copies, -copies * turns, -1.0, 1.0, turns, r]),
            inductance: settings.not_negative(LEAKAGE)?,
            ..Stamp::default()
        }))
    }

    fn evaluate(&mut self, _: Event, _: &Clock, x: &[f64; MAX_NODES]) -> Stamp {
        let linkage = self.0.inductance * x[BRANCH];
        Stamp { linkage, linear_linkage: linkage, ..self.0 }
    }

    fn probe(&self, _: usize) -> f64 {
        unreachable!("a winding has no probes")
    }
}
