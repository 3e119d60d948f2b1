//! What lives in the memory that the host allocates, zeroed, for each model card and each instance.
//!
//! The host never says when it frees that memory. So nothing here is dropped, and all that a removed
//! circuit leaves behind is its materials.

use super::card::{Card, NUMBERS, WORDS};
use super::clock::Clock;
use super::device::{Device, MAX_ENTRIES, MAX_NODES, MAX_SETTINGS, Settings, Stamp};
use crate::Result;
use libc::c_char;
use std::ffi::CStr;
use std::mem::MaybeUninit;

/// An `Option` for which zeroed memory is `None`.
#[repr(C)]
pub struct Slot<T> {
    filled: bool,
    value: MaybeUninit<T>,
}

impl<T> Slot<T> {
    pub fn get(&self) -> Option<&T> {
        // SAFETY: only `set` marks the slot as filled, and it writes the value.
        self.filled.then(|| unsafe { self.value.assume_init_ref() })
    }

    pub fn get_mut(&mut self) -> Option<&mut T> {
        // SAFETY: as in `get`.
        self.filled.then(|| unsafe { self.value.assume_init_mut() })
    }

    pub fn set(&mut self, value: T) -> &mut T {
        match self.get_mut() {
            Some(old) => *old = value,
            None => _ = self.value.write(value),
        }
        self.filled = true;
        // SAFETY: it has just been written.
        unsafe { self.value.assume_init_mut() }
    }
}

/// Numbers that the host reads and writes in place.
#[repr(C)]
pub struct Numbers<const N: usize> {
    values: [f64; N],
    given: [bool; N],
}

impl<const N: usize> Numbers<N> {
    pub fn access(&mut self, index: usize, write: bool) -> &mut f64 {
        self.given[index] |= write;
        &mut self.values[index]
    }

    fn given(&self) -> [Option<f64>; N] {
        std::array::from_fn(|index| self.given[index].then_some(self.values[index]))
    }
}

#[repr(C)]
pub struct Model {
    pub numbers: Numbers<NUMBERS>,
    /// NULL, or a string that the host keeps for as long as the card.
    words: [*const c_char; WORDS],
    card: Slot<Card>,
    /// Whether the last set-up succeeded. The host forgets a failure if a later card has none.
    pub usable: bool,
}

impl Model {
    pub fn word<D: Device>(&mut self, index: usize) -> &mut *const c_char {
        if self.words[index].is_null() {
            self.words[index] = D::CARD_DEFAULTS.map_or(c"", |words| words[index]).as_ptr();
        }
        &mut self.words[index]
    }

    pub fn set_up<D: Device>(&mut self) -> Result<()> {
        self.usable = false;
        if D::CARD_DEFAULTS.is_some() {
            // SAFETY: each word is one of the defaults or a string of the host's.
            let words = std::array::from_fn(|at| unsafe { CStr::from_ptr(*self.word::<D>(at)) });
            let card = Card::new(self.numbers.given(), words, self.card.get())?;
            D::check(self.card.set(card))?;
        }
        self.usable = true;
        Ok(())
    }
}

/// The fields that the host finds by their offsets.
#[repr(C)]
pub struct Ports {
    /// Each node's row in the host's matrix.
    pub rows: [u32; MAX_NODES],
    pub resistive: [*mut f64; MAX_ENTRIES],
    pub reactive: *mut f64,
    pub linkage: f64,
    pub step_bound: f64,
    pub state_index: u32,
}

/// The host puts its own data right after this, and aligns both to 16 bytes.
#[repr(C, align(16))]
pub struct Instance<D> {
    pub ports: Ports,
    pub numbers: Numbers<MAX_SETTINGS>,
    pub terminals: usize,
    pub reltol: f64,
    /// Whether `device` was made from the present parameters. `alter` calls no set-up.
    pub current: bool,
    /// Whether `stamp` is fit to load.
    pub evaluated: bool,
    pub stamp: Stamp,
    /// Where the host reads a probe.
    pub reading: f64,
    pub clock: Clock,
    pub device: Slot<D>,
}

impl<D: Device> Instance<D> {
    pub fn set_up(&mut self, model: &Model) -> Result<()> {
        self.current = false;
        let (values, terminals) = (self.numbers.given(), self.terminals);
        let settings = Settings { labels: D::SETTINGS, values, terminals, reltol: self.reltol };
        let device = D::new(model.card.get(), &settings, self.device.get())?;
        self.device.set(device);
        self.current = true;
        Ok(())
    }
}
