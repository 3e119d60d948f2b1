//! Builds a device's OSDI descriptor at compile time.

use super::abi::{self, ABSENT, Descriptor, Entry, Node, Variable};
use super::calls;
use super::card::{KEYS, NUMBERS};
use super::device::{Device, Label, MAX_ENTRIES, MAX_NODES, MAX_SETTINGS};
use super::memory::{Instance, Model, Ports};
use std::mem::offset_of;
use std::ptr;

const MAX_VARIABLES: usize = 32;

pub const fn card_keys<D: Device>() -> &'static [Label] {
    if D::CARD_DEFAULTS.is_some() { KEYS } else { &[] }
}

/// The tables are padded, since a length cannot depend on a type.
trait Tables: Device {
    const NODE_TABLE: &'static [Node; MAX_NODES] = &nodes::<Self>();
    const ENTRY_TABLE: &'static [Entry; MAX_ENTRIES] = &entries::<Self>();
    const VARIABLE_TABLE: &'static [Variable; MAX_VARIABLES] = &variables::<Self>();
}

impl<D: Device> Tables for D {}

const fn node(label: &Label) -> Node {
    Node {
        name: label.name,
        units: label.units.as_ptr(),
        residual_units: c"".as_ptr(),
        resistive_residual_offset: ABSENT,
        reactive_residual_offset: ABSENT,
        resistive_limit_offset: ABSENT,
        reactive_limit_offset: ABSENT,
        is_flow: matches!(label.units.to_bytes(), b"A"),
    }
}

const fn nodes<D: Device>() -> [Node; MAX_NODES] {
    let (mut table, mut index) = ([node(&D::NODES[0]); MAX_NODES], 0);
    while index < D::NODES.len() {
        table[index] = node(&D::NODES[index]);
        index += 1;
    }
    if let Some(entry) = D::REACTIVE {
        table[D::ENTRIES[entry][0]].reactive_residual_offset = offset_of!(Ports, linkage) as u32;
    }
    table
}

const fn entries<D: Device>() -> [Entry; MAX_ENTRIES] {
    let blank =
        Entry { row: 0, column: 0, reactive_pointer_offset: ABSENT, flags: abi::ENTRY_RESISTIVE };
    let (mut table, mut index) = ([blank; MAX_ENTRIES], 0);
    while index < D::ENTRIES.len() {
        let [row, column] = D::ENTRIES[index];
        table[index] = Entry { row: row as u32, column: column as u32, ..blank };
        index += 1;
    }
    if let Some(entry) = D::REACTIVE {
        table[entry].reactive_pointer_offset = offset_of!(Ports, reactive) as u32;
        table[entry].flags |= abi::ENTRY_REACTIVE;
    }
    table
}

const fn variable(label: &'static Label, flags: u32) -> Variable {
    let (description, units) = (label.description.as_ptr(), label.units.as_ptr());
    Variable { names: &label.name, alias_count: 0, description, units, flags, len: 0 }
}

const fn variables<D: Device>() -> [Variable; MAX_VARIABLES] {
    let (settings, keys) = (D::SETTINGS.len(), card_keys::<D>().len());
    let (mut table, mut index) = ([variable(&KEYS[0], 0); MAX_VARIABLES], 0);
    while index < settings + keys + D::PROBES.len() {
        table[index] = if index < settings {
            variable(&D::SETTINGS[index], abi::KIND_INSTANCE)
        } else if index < settings + keys {
            let text = if index - settings < NUMBERS { 0 } else { abi::TYPE_TEXT };
            variable(&KEYS[index - settings], abi::KIND_MODEL | text)
        } else {
            variable(&D::PROBES[index - settings - keys], abi::KIND_PROBE)
        };
        index += 1;
    }
    table
}

pub const fn describe<D: Device>() -> Descriptor {
    assert!(offset_of!(Instance<D>, ports) == 0 && align_of::<Instance<D>>() == 16);
    assert!(D::SETTINGS.len() <= MAX_SETTINGS);
    Descriptor {
        name: D::NAME.as_ptr(),
        node_count: D::NODES.len() as u32,
        terminal_count: D::TERMINALS as u32,
        nodes: D::NODE_TABLE.as_ptr(),
        entry_count: D::ENTRIES.len() as u32,
        entries: D::ENTRY_TABLE.as_ptr(),
        collapsible_count: 0,
        collapsible: ptr::null(),
        collapsed_offset: 0,
        noise_sources: ptr::null(),
        noise_source_count: 0,
        parameter_count: (D::SETTINGS.len() + card_keys::<D>().len()) as u32,
        instance_parameter_count: D::SETTINGS.len() as u32,
        probe_count: D::PROBES.len() as u32,
        variables: D::VARIABLE_TABLE.as_ptr(),
        node_mapping_offset: offset_of!(Ports, rows) as u32,
        resistive_pointers_offset: offset_of!(Ports, resistive) as u32,
        // The clock needs the host to have state vectors, if only for this one unused value.
        state_count: D::REACTIVE.is_none() as u32,
        state_index_offset: offset_of!(Ports, state_index) as u32,
        bound_step_offset: offset_of!(Ports, step_bound) as u32,
        instance_size: size_of::<Instance<D>>() as u32,
        model_size: size_of::<Model>() as u32,
        access: calls::access::<D>,
        setup_model: calls::setup_model::<D>,
        setup_instance: calls::setup_instance::<D>,
        eval: calls::eval::<D>,
        load_noise: calls::load_noise,
        load_residuals: [ptr::null(); 4],
        load_rhs_dc: calls::load_rhs_dc::<D>,
        load_rhs_tran: calls::load_rhs_tran::<D>,
        load_jacobian_resistive: calls::load_jacobian_resistive::<D>,
        load_jacobian_reactive: calls::load_jacobian_reactive::<D>,
        load_jacobian_tran: calls::load_jacobian_tran::<D>,
    }
}
