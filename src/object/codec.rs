//! Little-endian numbers in and out of a snapshot.

use crate::Result;
use crate::error::{all_finite, fail};
use std::ops::RangeInclusive;

/// Writes into a buffer, or only counts if the buffer is empty.
pub(super) struct Writer<'a> {
    buffer: &'a mut [u8],
    pub len: usize,
}

impl<'a> Writer<'a> {
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, len: 0 }
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        if !self.buffer.is_empty() {
            self.buffer[self.len..][..bytes.len()].copy_from_slice(bytes);
        }
        self.len += bytes.len();
    }

    pub fn numbers(&mut self, values: &[f64]) {
        values.iter().for_each(|value| self.bytes(&value.to_le_bytes()));
    }
}

pub(super) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, len: usize) -> Result<&'a [u8]> {
        let Some((bytes, rest)) = self.0.split_at_checked(len) else {
            return fail!(Snapshot, "the snapshot ends before its contents do");
        };
        self.0 = rest;
        Ok(bytes)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.bytes(N)?);
        Ok(array)
    }

    /// A number in the range. A checksum can be forged, and no stored value may break a step.
    pub fn number(&mut self, name: &str, range: RangeInclusive<f64>) -> Result<f64> {
        let value = f64::from_le_bytes(self.array()?);
        if all_finite(&[value]) && range.contains(&value) {
            return Ok(value);
        }
        fail!(Snapshot, "the snapshot holds an impossible {name}, {value:?}")
    }

    /// Three components, each at most `bound` in size.
    pub fn vector(&mut self, name: &str, bound: f64) -> Result<[f64; 3]> {
        let mut component = || self.number(name, -bound..=bound);
        Ok([component()?, component()?, component()?])
    }

    pub fn loss(&mut self) -> Result<f64> {
        self.number("loss", 0.0..=1e200)
    }
}
