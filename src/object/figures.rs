//! The figures of a material's major loop along x.

use super::batch::Batch;
use super::scalar;
use crate::{Material, Result};

impl Material {
    /// M at H = 0 after positive saturation, in A/m.
    pub fn remanence(&self) -> Result<f64> {
        Ok(self.descend(&mut *self.saturated()?, 0.0))
    }

    /// The reverse field that brings M to zero after saturation, in A/m and positive. The linear
    /// background `chi` is left out.
    pub fn coercivity(&self) -> Result<f64> {
        let mut point = self.saturated()?;
        let mut magnetized = |size: f64| self.descend(&mut *point, -size) > 1e-15 * self.ms();
        if !magnetized(0.0) {
            return Ok(0.0);
        }
        let (mut low, mut high) = (0.0, 2.0 * (self.hk() + self.params().alpha.abs() * self.ms()));
        while high - low > f64::EPSILON * high {
            let middle = 0.5 * (low + high);
            *(if magnetized(middle) { &mut low } else { &mut high }) = middle;
        }
        Ok(high)
    }

    fn saturated(&self) -> Result<Box<dyn Batch>> {
        let mut point = scalar::create(self.scalar(), 1)?;
        point.reset(1.0);
        Ok(point)
    }

    /// M without its background, by a trial.
    fn descend(&self, point: &mut dyn Batch, h: f64) -> f64 {
        point.trial_one(h).value - self.params().chi * h
    }
}
