//! An exact ensemble, with no sampled particles.
//!
//! Let K(h, u) be half the difference between the two wells at field h, summed over the particles
//! that switch above u, and P(h) the curve with every particle in the favoured well. With s the
//! sign of x, and o the occupation of the first particles that |x| has not reached,
//!
//! ```text
//! m = s·P(|x|) + (o − s)·K(|x|, |x|) + Σ (step in occupation at the edge u)·K(|x|, u)
//! ```
//!
//! over the bands that survive. K(h, u) is tabulated as K(u, u) + J(h, u), with J zero at h = u, so
//! m is continuous at return points whatever the error of the tables. Orientations and a spread in
//! Hk change the tables and nothing else.

use super::Model;
use super::memory::{Band, Memory, Switches};
use super::stability::{Probe, Slopes};
use crate::model::orientation::Orientation;
use crate::model::simd::with_simd;
use crate::model::table::curve::{Piece, Sum, Tail};
use crate::model::table::fit::{self, Fit, Goal};
use crate::model::table::integrals::Integrals;
use crate::model::table::mesh::Mesh;
use crate::model::table::spread::{REACH, Spread};
use crate::model::table::surface::{Column, Octaves, Surface};
use crate::model::{Sample, multiply_add, side};
use fearless_simd::{f64x2, prelude::*};
use once_cell::sync::Lazy;
use std::sync::{Arc, Mutex, PoisonError, Weak};

const CURVE_GOAL: Goal = Goal { tolerance: 4e-11, narrowest: 0.0 };
const SURFACE_GOAL: Goal = Goal { tolerance: 1e-8, narrowest: 0.0 };

static RANDOM: Lazy<Arc<Ensemble>> =
    Lazy::new(|| Arc::new(Ensemble::build(Orientation::Random, 0.0)));

/// The other tables in use, so that materials that differ only in scale build them once.
static IN_USE: Mutex<Vec<(Orientation, f64, Weak<Ensemble>)>> = Mutex::new(Vec::new());

/// The functions of one field on one cell.
#[repr(C)]
struct Curves {
    /// P(u).
    favoured: Piece,
    /// K(u, u).
    diagonal: Piece,
    /// The energy lost below u.
    loss: Piece,
    column: Column,
}

pub(crate) struct Ensemble {
    curves: Mesh<Curves>,
    tail: Tail,
    surface: Surface,
    range: [f64; 2],
    total_loss: f64,
    /// The least switching field, if no spread rounds off its corner.
    onset: Option<f64>,
}

impl Ensemble {
    /// `spread` is the standard deviation of ln Hk; aligned axes need one.
    pub fn shared(orientation: Orientation, spread: f64) -> Arc<Self> {
        if orientation == Orientation::Random && spread == 0.0 {
            return Arc::clone(&RANDOM);
        }
        let in_use = || IN_USE.lock().unwrap_or_else(PoisonError::into_inner);
        let known = in_use()
            .iter()
            .filter(|entry| (entry.0, entry.1) == (orientation, spread))
            .find_map(|entry| entry.2.upgrade());
        known.unwrap_or_else(|| {
            let built = Arc::new(Self::build(orientation, spread));
            let mut entries = in_use();
            entries.retain(|entry| entry.2.strong_count() > 0);
            entries.push((orientation, spread, Arc::downgrade(&built)));
            built
        })
    }

    pub fn random() -> &'static Self {
        &RANDOM
    }

    fn build(orientation: Orientation, sigma: f64) -> Self {
        let (integrals, spread) = (Integrals::new(orientation), Spread(sigma));
        let [pivot, greatest] = orientation.switching_range();
        // The energy lies σ deviations further out than the particles do.
        let range =
            [pivot * libm::exp(-REACH * sigma), greatest * libm::exp((REACH + sigma) * sigma)];
        let excess = |edge: f64, offset: f64| ((edge - pivot) + offset) / pivot;
        let octaves = fit::octaves(-20..=24).filter(|&x| x >= 0.5 * range[0]);
        let edges = |low: f64, high: f64| fit::edges(low, high, octaves.clone().chain([pivot]));

        let integral = integrals.shortfall();
        let shortfall =
            Fit::new(&edges(0.0, Tail::START), 1, CURVE_GOAL, |edge, offset, values| {
                spread.mean(&integral, excess(edge, offset), values);
            });
        let remanence = 1.0 - shortfall.cell(0)[0][0];

        let (diagonal, loss) = (integrals.diagonal(), integrals.loss());
        let fronts = Fit::new(&edges(0.0, range[1]), 2, CURVE_GOAL, |edge, offset, values| {
            spread.mean(&diagonal, excess(edge, offset), &mut values[..1]);
            spread.weighted_mean(&loss, excess(edge, offset), &mut values[1..]);
            // Known ends, set exactly so that m is continuous at zero and at saturation.
            if edge + offset == 0.0 {
                values[0] = remanence;
            } else if edge == range[1] {
                values[0] = 0.0;
            }
        });

        let rows = Octaves::new(row_count(orientation, sigma));
        let integral = integrals.surface(rows, sigma > 0.0);
        let components = integral.fit.components;
        let columns = Fit::new(
            &edges(range[0], range[1]),
            components,
            SURFACE_GOAL,
            |edge, offset, values| {
                spread.mean(&integral, excess(edge, offset), values);
            },
        );

        let surface = Surface::new(&columns, rows);

        // One mesh for them all, so that a step looks up one cell.
        let total_loss = fit::evaluate(&fronts.expanded_at(range[1], 1), 0.0);
        let edges = fit::edges(
            0.0,
            Tail::START,
            shortfall.edges.iter().chain(&fronts.edges).chain(&columns.edges).copied(),
        );
        let curves = |low: f64| {
            let front = |component: usize, beyond: f64| {
                let constant = std::array::from_fn(|power| if power == 0 { beyond } else { 0.0 });
                Piece::new(&if low < range[1] {
                    fronts.expanded_at(low, component)
                } else {
                    constant
                })
            };
            let favoured = Piece::from_shortfall(&shortfall.expanded_at(low, 0));
            Curves {
                favoured,
                diagonal: front(0, 0.0),
                loss: front(1, total_loss),
                column: surface.column(columns.locate(low)),
            }
        };
        Self {
            curves: Mesh::new(&edges, |cell| curves(edges[cell])),
            tail: Tail::new(&shortfall),
            surface,
            range,
            total_loss,
            onset: (sigma == 0.0).then_some(pivot),
        }
    }

    /// P(u) + `weight`·K(u, u), and its slope.
    #[inline(always)]
    fn uniform_part<S: Simd>(&self, simd: S, u: f64, weight: f64) -> f64x2<S> {
        match self.curves.locate(u) {
            Some(cell) if weight.to_bits() == 0 => cell.data.favoured.at(simd, u - cell.low),
            Some(cell) => {
                cell.data.favoured.plus(simd, weight, &cell.data.diagonal).at(simd, u - cell.low)
            }
            None => self.tail.at(simd, u),
        }
    }

    /// K(h, the band's edge) and its slope in h.
    #[inline(always)]
    fn above<S: Simd>(&self, simd: S, h: f64, band: &Band) -> f64x2<S> {
        let change = self.surface.add(Sum::zero(simd), 1.0, h, band.edge, band.strip).total();
        change + f64x2::simd_from(simd, [band.at_edge, 0.0])
    }

    /// The slopes of the most and the least reversed states, at every feature of the tables.
    pub fn slopes(&self) -> Slopes {
        let quarters =
            |[low, high]: [f64; 2]| (0..4).map(move |k| low + (high - low) * f64::from(k) / 4.0);
        let sizes = self.curves.spans().flat_map(quarters);
        let probe = |size: f64| {
            with_simd!(simd => {
                let favoured = self.uniform_part(simd, size, 0.0)[1];
                let against = self.uniform_part(simd, size, -2.0)[1] - favoured;
                let reversible = if self.range[0] < size && size < self.range[1] {
                    -2.0 * self.above(simd, size, &self.band(simd, size, 0.0).0)[1]
                } else {
                    against
                };
                let growing = [0.0, reversible, against, against - reversible].map(|extra| favoured + extra);
                Probe::new(size, &growing, &growing[..2])
            })
        };
        Slopes { probes: sizes.map(probe).collect(), jump: None }
    }
}

/// Aligned particles with a small spread all reach their folds together, within w ≈ √σ.
fn row_count(orientation: Orientation, sigma: f64) -> usize {
    match orientation {
        Orientation::Aligned(_) => (5.0 - 0.5 * libm::log2(sigma)).max(7.0) as usize,
        _ => 7,
    }
}

impl Switches for Ensemble {
    #[inline(always)]
    fn range(&self) -> [f64; 2] {
        self.range
    }

    #[inline(always)]
    fn band<S: Simd>(&self, simd: S, edge: f64, occupation: f64) -> (Band, f64) {
        let Some(cell) = self.curves.locate(edge) else {
            return (Band { edge, occupation, ..Band::default() }, self.total_loss);
        };
        let (curves, offset) = (&cell.data, edge - cell.low);
        let band = Band {
            edge,
            occupation,
            at_edge: curves.diagonal.at(simd, offset)[0],
            strip: self.surface.strip(&curves.column, edge),
        };
        (band, curves.loss.at(simd, offset)[0])
    }

    #[inline(always)]
    fn weight_above<S: Simd>(&self, simd: S, band: &Band) -> f64 {
        self.above(simd, 0.0, band)[0]
    }
}

impl Model for Ensemble {
    type State = Memory;
    const INVERTIBLE: bool = true;
    const JUMPS: bool = false;

    fn uniform(occupation: f64) -> Memory {
        Memory::uniform(occupation)
    }

    #[inline(always)]
    fn sample<S: Simd>(&self, simd: S, memory: &Memory, x: f64) -> Sample {
        let mut merged = None;
        let memory = memory.toward(simd, self, x, &mut merged);
        let (size, sign) = (x.abs(), side(x));
        let (mut changes, mut at_edges, mut occupation) = (Sum::zero(simd), 0.0, memory.outer());
        for band in memory.bands() {
            if band.edge < size {
                break;
            }
            let step = occupation - band.occupation;
            changes = self.surface.add(changes, step, x, band.edge, band.strip);
            (at_edges, occupation) =
                (multiply_add(simd, step, band.at_edge, at_edges), band.occupation);
        }
        let uniform = self.uniform_part(simd, size, occupation * sign - 1.0);
        let sum = uniform.mul_add([sign, 1.0], [at_edges, 0.0]) + changes.total();
        Sample::new(sum[0], sum[1])
    }

    #[inline(always)]
    fn is_full(memory: &Memory) -> bool {
        memory.is_full()
    }

    #[inline(always)]
    fn is_reversible(&self, memory: &Memory, x: f64) -> bool {
        memory.is_reversible(self, x)
    }

    #[inline(always)]
    fn advance<S: Simd>(&self, simd: S, memory: &mut Memory, x: f64, _: f64) -> f64 {
        memory.advance(simd, self, x)
    }

    #[inline(always)]
    fn corner(&self, memory: &Memory, size: f64) -> Option<[f64; 2]> {
        let edge = self.onset.filter(|&onset| onset >= size).or_else(|| memory.next_edge(size))?;
        Some([edge, edge.next_up()])
    }
}
