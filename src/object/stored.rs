//! A scalar model's state in a snapshot.

use super::codec::{Reader, Writer};
use crate::Result;
use crate::error::fail;
use crate::model::scalar::Model;
use crate::model::scalar::aligned::{Aligned, Well};
use crate::model::scalar::memory::{CAPACITY, Memory, Switches};
use crate::model::simd::with_simd;

/// A model whose state goes into snapshots.
pub(super) trait Stored: Model {
    fn write(state: &Self::State, writer: &mut Writer);
    fn read(&self, reader: &mut Reader) -> Result<Self::State>;
}

impl<W: Well> Stored for Aligned<W> {
    fn write(occupation: &f64, writer: &mut Writer) {
        writer.numbers(&[*occupation]);
    }

    fn read(&self, reader: &mut Reader) -> Result<f64> {
        reader.number("occupation", -1.0..=1.0)
    }
}

impl<M: Model<State = Memory> + Switches> Stored for M {
    fn write(memory: &Memory, writer: &mut Writer) {
        writer.numbers(&[memory.outer()]);
        writer.bytes(&[memory.bands().len() as u8]);
        memory.bands().iter().for_each(|band| writer.numbers(&[band.edge, band.occupation]));
    }

    fn read(&self, reader: &mut Reader) -> Result<Memory> {
        let mut memory = Memory::uniform(reader.number("occupation", -1.0..=1.0)?);
        let [len] = reader.array()?;
        if usize::from(len) > CAPACITY {
            return fail!(
                Snapshot,
                "the snapshot holds {len} bands for a point; the limit is {CAPACITY}"
            );
        }
        let [floor, mut ceiling] = self.range();
        for _ in 0..len {
            let edge = reader.number("return point", floor.next_up()..=ceiling.next_down())?;
            let occupation = reader.number("occupation", -1.0..=1.0)?;
            memory.push(with_simd!(simd => self.band(simd, edge, occupation)));
            ceiling = edge;
        }
        Ok(memory)
    }
}
