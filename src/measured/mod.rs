//! Measured loops: instruments' files, a loop's figures, and fitting. Part of the command only.

pub mod text;
pub mod units;
