//! The module for ngspice, which loads it through OSDI 0.3. See docs/spice.md.
//!
//! `scalar`, `winding` and `cell` are the devices, in safe code. `calls` and `memory` face the host.

mod abi;
mod calls;
mod card;
mod cell;
mod clock;
mod descriptor;
mod device;
mod emf;
mod memory;
mod scalar;
mod tracker;
mod winding;

use descriptor::describe;

const DEVICES: usize = 3;

// ngspice takes a module that also exports OSDI_DESCRIPTOR_SIZE for one of version 0.4.
#[unsafe(no_mangle)]
static OSDI_VERSION_MAJOR: u32 = 0;
#[unsafe(no_mangle)]
static OSDI_VERSION_MINOR: u32 = 3;
#[unsafe(no_mangle)]
static OSDI_NUM_DESCRIPTORS: u32 = DEVICES as u32;
#[unsafe(no_mangle)]
static OSDI_DESCRIPTORS: [abi::Descriptor; DEVICES] =
    [describe::<scalar::Scalar>(), describe::<winding::Winding>(), describe::<cell::Particle>()];

/// The host writes its function here. It has a function of the same name, so the module must be
/// linked with `-Bsymbolic` to see this variable and not that.
#[unsafe(no_mangle)]
static mut osdi_log: Option<abi::Log> = None;
