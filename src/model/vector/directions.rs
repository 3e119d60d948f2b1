//! A deterministic set of particles that stands for an ensemble.
//!
//! The angle to x takes equal steps of its distribution. The azimuth and the quantile of Hk advance
//! by irrational fractions of a turn, which spreads every pair of the three evenly. Snapshots hold
//! the wells by index, so these sequences are part of the snapshot format.

use super::Vector;
use crate::model::angle::Angle;
use crate::model::orientation::Orientation;
use crate::model::quadrature;
use std::f64::consts::{PI, SQRT_2, TAU};

const GOLDEN: f64 = 0.618_033_988_749_894_9;
const PANELS: usize = 2048;

/// Each particle's axis, which leans toward +x, and its Hk over the median.
pub(super) fn particles(orientation: Orientation, spread: f64, count: usize) -> Vec<(Vector, f64)> {
    let polar = Polar::new(orientation);
    // The golden ratio is the most even step; Hk needs it more than the azimuth does.
    let azimuth_step = if spread > 0.0 { SQRT_2 - 1.0 } else { GOLDEN };
    let particle = |index: usize| {
        let place = index as f64 + 0.5;
        let axis = if orientation == Orientation::Planar {
            let (sin, cos) = libm::sincos(PI * (place / count as f64 - 0.5));
            [cos, sin, 0.0]
        } else {
            let Angle { cos, sin } = polar.quantile(place / count as f64);
            let (z, y) = libm::sincos(TAU * (place * azimuth_step).fract());
            [cos, sin * y, sin * z]
        };
        let deviations = if spread > 0.0 { normal_quantile((place * GOLDEN).fract()) } else { 0.0 };
        (axis, libm::exp(spread * deviations))
    };
    (0..count).map(particle).collect()
}

/// The cumulative distribution of the angle to x, at equal steps of the angle.
struct Polar {
    step: f64,
    cumulative: Vec<f64>,
}

impl Polar {
    fn new(orientation: Orientation) -> Self {
        let step = orientation.reach() / PANELS as f64;
        let mut cumulative = vec![0.0];
        for panel in 0..PANELS {
            let nodes = quadrature::panel(panel as f64 * step, (panel + 1) as f64 * step);
            let weighted = nodes
                .map(|(angle, weight)| weight * orientation.density(Angle::from_radians(angle)));
            cumulative.push(cumulative[panel] + weighted.iter().sum::<f64>());
        }
        Self { step, cumulative }
    }

    fn quantile(&self, share: f64) -> Angle {
        let wanted = share * self.cumulative[PANELS];
        let panel = self.cumulative.partition_point(|&sum| sum <= wanted) - 1;
        let part = (wanted - self.cumulative[panel])
            / (self.cumulative[panel + 1] - self.cumulative[panel]);
        Angle::from_radians((panel as f64 + part) * self.step)
    }
}

/// Newton's method on the normal distribution, which from zero converges monotonically.
fn normal_quantile(share: f64) -> f64 {
    let mut z = 0.0;
    for _ in 0..50 {
        let step = (share - 0.5 * libm::erfc(-z / SQRT_2)) * TAU.sqrt() * libm::exp(0.5 * z * z);
        z += step;
        if step.abs() < 1e-9 {
            break;
        }
    }
    z
}
