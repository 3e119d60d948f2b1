//! What a straight step of the field does to one particle.
//!
//! Outside the astroid there is one well, on the side of h∥. The astroid is not convex, so a step
//! can leave it and come back. Inside, F = (1 − h²)³ − 27·h∥²·h⊥² is positive; along a line F is a
//! polynomial of degree six, and the signs of its Bernstein coefficients bound its roots. Halving
//! the line isolates the first root, which fixes the loss.
//!
//! Where h∥ is exactly zero, the particle keeps the well that it had.

use super::{Vector, dot};
use crate::model::astroid::jump_loss;

/// F at or below this is outside, so a field along the axis switches within rounding of Hk.
pub(super) const BOUNDARY: f64 = 1e-46;
const MAX_HALVINGS: u32 = 48;

/// A field in a particle's frame.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub along: f64,
    pub across: Vector,
}

impl Field {
    #[inline(always)]
    fn toward(self, other: Self, t: f64) -> Self {
        let mix = |a: f64, b: f64| a + t * (b - a);
        let across = [0, 1, 2].map(|k| mix(self.across[k], other.across[k]));
        Self { along: mix(self.along, other.along), across }
    }

    #[inline(always)]
    fn products(self, other: Self) -> [f64; 2] {
        [self.along * other.along, dot(self.across, other.across)]
    }
}

/// A step, as the Bernstein coefficients of h∥² and h⊥² along it.
#[derive(Clone, Copy)]
struct Step([[f64; 2]; 3]);

#[inline(always)]
fn depth([along, across]: [f64; 2]) -> f64 {
    (1.0 - along - across).powi(3) - 27.0 * along * across
}

/// The well after a straight step, and the energy lost on the way.
#[inline(never)]
pub(super) fn follow(well: f64, from: Field, to: Field) -> (f64, f64) {
    let (starts_opposed, ends_opposed) = (from.along * well < 0.0, to.along * well < 0.0);
    if from.along * to.along >= 0.0 {
        let loss = if starts_opposed || ends_opposed { first_exit(from, to) } else { None };
        return loss.map_or((well, 0.0), |loss| (-well, loss));
    }
    let (near, far) = if from.along.abs() <= to.along.abs() { (from, to) } else { (to, from) };
    let crossing = Field { along: 0.0, ..near.toward(far, near.along / (near.along - far.along)) };
    let (well, first) = follow(well, from, crossing);
    let (well, second) = follow(well, crossing, to);
    (well, first + second)
}

/// The loss where the line first leaves the astroid, if it does.
fn first_exit(from: Field, to: Field) -> Option<f64> {
    if depth(from.products(from)) <= BOUNDARY {
        // The field has crossed the hard axis in saturation, and the moment has simply followed.
        let [along, across] = from.products(from);
        return Some(if along + across > 1.001 { 0.0 } else { jump_loss(along, across) });
    }
    // The astroid lies in the unit ball, so only this much of a long step matters.
    let [along, across] = to.products(to);
    let to =
        if along + across > 16.0 { from.toward(to, 4.0 / (along + across).sqrt()) } else { to };
    search(from, to, MAX_HALVINGS)
}

fn search(from: Field, to: Field, halvings: u32) -> Option<f64> {
    let step = Step([from.products(from), from.products(to), to.products(to)]);
    let ends_outside = depth(step.0[2]) <= BOUNDARY;
    if step.moves_outward() || halvings == 0 {
        return ends_outside.then(|| step.loss_at_exit());
    }
    match step.sign_changes() {
        0 if !ends_outside => None,
        0 | 1 if ends_outside => Some(step.loss_at_exit()),
        _ => {
            let middle = from.toward(to, 0.5);
            search(from, middle, halvings - 1).or_else(|| search(middle, to, halvings - 1))
        }
    }
}

impl Step {
    /// Whether both components only grow, in which case F only falls.
    fn moves_outward(self) -> bool {
        let [start, cross, _] = self.0;
        cross[0] >= start[0] && cross[1] + 1e-30 >= start[1]
    }

    fn sign_changes(self) -> usize {
        // The coefficients of (1 − t)^(n − k)·t^k multiply by convolution.
        let scaled = |[a, b, c]: [f64; 3]| [a, 2.0 * b, c];
        let times = |a: [f64; 3], b: [f64; 3]| {
            [
                a[0] * b[0],
                a[0] * b[1] + a[1] * b[0],
                a[0] * b[2] + a[1] * b[1] + a[2] * b[0],
                a[1] * b[2] + a[2] * b[1],
                a[2] * b[2],
            ]
        };
        let gap = scaled(self.0.map(|[along, across]| 1.0 - along - across));
        let square = times(gap, gap);
        let product = times(scaled(self.0.map(|end| end[0])), scaled(self.0.map(|end| end[1])));
        let mut coefficients = [0.0; 7];
        for i in 0..5 {
            for (j, binomial) in [27.0, 54.0, 27.0].into_iter().enumerate() {
                coefficients[i + j] += square[i] * gap[j] - binomial * product[i];
            }
        }
        coefficients.windows(2).filter(|pair| (pair[0] > 0.0) != (pair[1] > 0.0)).count()
    }

    /// For a step that starts inside and leaves once.
    fn loss_at_exit(self) -> f64 {
        let [start, cross, end] = self.0;
        let linear = [0, 1].map(|k| 2.0 * (cross[k] - start[k]));
        let quadratic = [0, 1].map(|k| start[k] - 2.0 * cross[k] + end[k]);
        let squares = |t: f64| [0, 1].map(|k| (quadratic[k] * t + linear[k]) * t + start[k]);
        let (mut low, mut high) = (0.0, 1.0);
        let mut t = (depth(start) / (depth(start) - depth(end)).max(BOUNDARY)).clamp(0.0, 1.0);
        for _ in 0..100 {
            let [along, across] = squares(t);
            let [along_rate, across_rate] = [0, 1].map(|k| 2.0 * quadratic[k] * t + linear[k]);
            let (gap, gap_rate) = (1.0 - along - across, along_rate + across_rate);
            let product = 27.0 * along * across;
            // On the axis F has a triple root, and its cube root a simple one.
            let (value, fall) = if product.abs() < 1e-30 {
                (gap, gap_rate)
            } else {
                let product_rate = 27.0 * (along_rate * across + along * across_rate);
                (gap.powi(3) - product, 3.0 * gap * gap * gap_rate + product_rate)
            };
            *(if value > 0.0 { &mut low } else { &mut high }) = t;
            let change = value / fall.max(1e-100);
            if change.abs() < 1e-9 || high - low < 1e-14 {
                t = (t + change).clamp(low, high);
                break;
            }
            t = if low < t + change && t + change < high { t + change } else { 0.5 * (low + high) };
        }
        let [along, across] = squares(t);
        jump_loss(along, across)
    }
}
