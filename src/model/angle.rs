//! The acute angle between an easy axis and the line of the field.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4};

/// An angle in the first quadrant, exact at 0°, 45° and 90°.
///
/// The switching field goes as the 2/3 power of the distance from 90°, so the 6e-17 that
/// `cos(π/2)` leaves over would move it by 2e-11.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Angle {
    pub cos: f64,
    pub sin: f64,
}

impl Angle {
    /// Folds any finite angle into the first quadrant.
    pub fn from_degrees(degrees: f64) -> Self {
        let [cos, sin] = direction(degrees);
        Self { cos: cos.abs(), sin: sin.abs() }
    }

    /// For `0 <= radians <= π/2`.
    pub fn from_radians(radians: f64) -> Self {
        let (sin, cos) = if radians == FRAC_PI_2 {
            (1.0, 0.0)
        } else if radians == FRAC_PI_4 {
            (FRAC_1_SQRT_2, FRAC_1_SQRT_2)
        } else {
            libm::sincos(radians)
        };
        Self { cos, sin }
    }

    pub fn radians(self) -> f64 {
        libm::atan2(self.sin, self.cos)
    }

    pub fn complement(self) -> Self {
        Self { cos: self.sin, sin: self.cos }
    }
}

/// The cosine and sine of an angle in degrees, reduced before any rounding.
pub(crate) fn direction(degrees: f64) -> [f64; 2] {
    let turn = degrees.abs() % 360.0;
    let within = turn % 90.0;
    let Angle { cos, sin } = if within <= 45.0 {
        Angle::from_radians(within.to_radians())
    } else {
        Angle::from_radians((90.0 - within).to_radians()).complement()
    };
    let [x, y] = match ((turn - within) / 90.0) as u8 {
        0 => [cos, sin],
        1 => [-sin, cos],
        2 => [-cos, -sin],
        _ => [sin, -cos],
    };
    [x + 0.0, y * degrees.signum() + 0.0]
}
